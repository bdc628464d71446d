"""A load with its first projections, against Oxigraph's bare bulk load."""

import shutil
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from pyoxigraph import Store

from benchmarks.folksonomies import power_law, write_turtle
from benchmarks.measure import peak_megabytes, timed
from sparqlfolk import Folk

COSTS = ("seconds", "CPU seconds", "peak MB")
Cost = tuple[float, float, int]


def cost(work: Callable[[], object]) -> Cost:
    """The seconds that some work takes, those of all cores together, and the peak megabytes."""
    before = time.process_time()
    seconds, _ = timed(work)
    return seconds, time.process_time() - before, round(peak_megabytes())


def write_file(file: Path, assignments: int) -> None:
    """As in real data, two of the tags merge by their label."""
    unfinished = file.with_suffix(".part")
    print(f"Wrote {write_turtle(power_law(assignments), unfinished) + 4:,} triples")
    with unfinished.open("a") as text:
        text.write('t:again muto:tagLabel "Tag 0" .\np:again muto:hasTag t:again ; ')
        text.write("muto:hasCreator u:0 ; muto:taggedResource r:0 .\n")
    unfinished.rename(file)


def compile_kernels() -> None:
    """Numba compiles each loop once for an installation, which is no part of what is measured.

    Arrays that are mapped from a file are another type to it than those in memory.
    """
    with TemporaryDirectory() as folder:
        file = Path(folder, "posts.ttl")
        write_turtle(power_law(20_000), file)
        for store in (None, Path(folder, "store")):
            with Folk(store) as folk:
                folk.load(file)
                for number in range(2):
                    for exact in (True, False):
                        folk.run("folkrank", prefer="tag 0", exact=exact, limit=1)
                    folk.update(f'INSERT DATA {{ <x:r{number}> sioc:topic "a", "b" }}')
                folk.run("folkrankEach", limit=1)


def bare_load(file: Path, beside: Path) -> dict[str, Cost]:
    with TemporaryDirectory(dir=beside.parent) as store:
        return {"bulk load": cost(lambda: Store(store).bulk_load(path=file))}


def load_and_project(file: Path, store: Path) -> dict[str, Cost]:
    """Make the store anew."""
    from sparqlfolk.store import writes

    written, add, clocks = [], writes.add, (time.perf_counter, time.process_time)

    def timed_add(*args: object) -> object:
        change = add(*args)
        written.extend(clock() for clock in clocks)
        return change

    def work() -> None:
        with Folk(store) as folk:
            folk.load(file)
            folk.run("folkrank", prefer="tag 0", exact=False)

    writes.add = timed_add
    shutil.rmtree(store, ignore_errors=True)
    whole = cost(work)
    seconds, cpu = (clock() - then for clock, then in zip(clocks, written, strict=True))
    return {
        "load and first ranking": whole,
        "first projections, after the load's last write": (seconds, cpu, whole[2]),
    }
