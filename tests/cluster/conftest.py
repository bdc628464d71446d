import os
import signal

import pytest

from sparqlfolk import Folk
from tests.cluster.inline import connected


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


@pytest.fixture
def inline(monkeypatch):
    """The same, but with the tasks run in this process."""
    pytest.importorskip("distributed")
    monkeypatch.setattr("sparqlfolk.cluster.workers.connected", connected)
    with Folk(scheduler="inline") as folk:
        yield folk


@pytest.fixture
def kill_at(cluster, monkeypatch):
    """Kill a worker when a function of a module is first called, and check that it was."""
    from distributed import Client

    with Client(cluster) as client:
        client.wait_for_workers(2)
        victim, pid = min(client.run(os.getpid).items())
    alive = [pid]

    def arrange(owner, name):
        step = getattr(owner, name)

        def kill_once(*args):
            if alive:
                os.kill(alive.pop(), signal.SIGKILL)
            return step(*args)

        monkeypatch.setattr(owner, name, kill_once)

    yield arrange
    assert victim not in cluster.scheduler.workers
