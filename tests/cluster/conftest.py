import pytest

from sparqlfolk import Folk


@pytest.fixture(scope="package")
def cluster(tmp_path_factory):
    """A scheduler and two worker processes on loopback. A worker that dies is started again."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=tmp_path_factory.mktemp("dask"),
        silence_logs="CRITICAL",
    ) as running:
        yield running


@pytest.fixture
def spread(cluster):
    """An empty store whose procedures run on the cluster."""
    with Folk(scheduler=cluster.scheduler_address) as folk:
        yield folk
