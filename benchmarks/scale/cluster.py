"""Two Dask workers on loopback: python -m benchmarks.scale.cluster [ASSIGNMENTS]...

Each procedure reads partitioned N-Triples on a new cluster, and must give the local rows.
"""

import sys
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from distributed import Client, LocalCluster
from pyoxigraph import RdfFormat, parse, serialize

from benchmarks.measure import apart, peak_megabytes, print_table, timed
from benchmarks.scale.society import USUAL, write_society
from sparqlfolk import Folk

_TRIPLES_PER_PART = 250_000


def write_parts(folder: Path, assignments: int) -> tuple[str, int]:
    """The most used tag, and the number of triples."""
    (folder / "parts").mkdir(parents=True)
    tag, count = write_society(folder / "society.ttl", assignments), 0
    quads = parse(path=folder / "society.ttl")
    while part := list(islice(quads, _TRIPLES_PER_PART)):
        serialize(part, folder / "parts" / f"{count}.nt", RdfFormat.N_TRIPLES)
        count += len(part)
    with Folk(folder / "store") as folk:
        folk.load(folder / "parts")
    return tag, count


def compare(folder: Path, name: str, columns: list[str], inputs: dict[str, object]) -> list[object]:
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=2, silence_logs="ERROR", **options) as cluster,
        Client(cluster) as client,
        Folk(scheduler=cluster.scheduler_address) as folk,
    ):
        seconds, rows = timed(lambda: folk.run(name, columns, files=f"{folder}/parts", **inputs))
        peaks = sum(client.run(peak_megabytes).values()), peak_megabytes()
    with Folk(folder / "store") as folk:
        assert list(rows) == list(folk.run(name, columns, **inputs)), f"{name} differs."
    return [seconds, *map(round, peaks)]


def measure(folder: Path, assignments: int) -> None:
    tag, triples = apart(write_parts, folder, assignments)
    calls = {
        "folkrank": (["node", "rank"], {"prefer": tag, "exact": True}),
        "semtagp": (["member", "community", "tag"], {"method": "semtagp"}),
        "cloud": (["key", "count"], {"among": ["class", "property", "inverse"]}),
    }
    rows = ([f"`{name}`", *apart(compare, folder, name, *call)] for name, call in calls.items())
    print_table([f"{triples:,} triples", "seconds", "MB of both workers", "MB of the caller"], rows)


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or [USUAL, 10 * USUAL]):
        with TemporaryDirectory() as scratch:
            measure(Path(scratch), size)
