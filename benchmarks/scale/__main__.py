"""From a file to answers over HTTP: python -m benchmarks.scale [--full] [--skip STAGE]...

By default on 3 million made-up assignments; with --full on as many as the FolkRank paper had.
Each stage runs in a new process, so that its peak memory is its own.
"""

import argparse
import multiprocessing
import os
import shutil
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.folksonomies import PAPER_ASSIGNMENTS
from benchmarks.measure import print_table
from benchmarks.scale import loading, serving, solving, writing

STAGES = ("load", "solvers", "server", "writes")


def apart(stage: Callable[..., Any], *args: object) -> Any:
    """Run a stage in a process of its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(stage, *args).result()


def compare_loads(folder: Path, assignments: int) -> float:
    """Make the store, and return how many of the load's seconds went into the projections."""
    file = folder / "posts.ttl"
    triples = apart(loading.write_file, file, assignments)
    print(f"{assignments:,} assignments in {triples:,} triples\n")
    apart(loading.compile_kernels)
    bare = apart(loading.bare_load, file, folder / "bare")
    shutil.rmtree(folder / "bare")
    ours, projecting = apart(loading.load_and_project, file, folder / "store")
    print_table(
        ["load", "seconds", "CPU seconds", "peak MB"],
        [
            ["Oxigraph's `bulk_load`", *bare],
            ["`Folk.load` and the first ranking", *ours],
            ["ratio", *(mine / theirs for mine, theirs in zip(ours, bare, strict=True))],
        ],
    )
    return projecting


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="the paper's size")
    parser.add_argument("--assignments", type=int, default=3_000_000)
    parser.add_argument("--folder", type=Path, help="keep the store here, for a run without load")
    parser.add_argument("--skip", action="append", choices=STAGES, default=[])
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        folder = options.folder or Path(scratch)
        folder.mkdir(exist_ok=True)
        store, projecting = folder / "store", None
        for stage in (stage for stage in STAGES if stage not in options.skip):
            print(f"## {stage} (load average {os.getloadavg()[0]:.1f})\n", flush=True)
            if stage == "load":
                size = PAPER_ASSIGNMENTS if options.full else options.assignments
                projecting = compare_loads(folder, size)
            elif stage == "solvers":
                apart(solving.compare, store)
            elif stage == "server":
                apart(serving.measure, store)
            else:
                apart(writing.measure, store, projecting)


if __name__ == "__main__":
    main()
