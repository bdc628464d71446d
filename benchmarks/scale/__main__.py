"""From a file to answers over HTTP: python -m benchmarks.scale [--full] [--stage STAGE]...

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

ON_THE_STORE = {
    "solvers": solving.compare,
    "server": serving.measure,
    "writes": writing.measure,
    "afresh": writing.project_afresh,
}
STAGES = ("load", *ON_THE_STORE)


def apart(stage: Callable[..., Any], *args: object) -> Any:
    """Run a stage in a process of its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(stage, *args).result()


def compare_loads(folder: Path, assignments: int) -> None:
    file = folder / f"posts-{assignments}.ttl"
    if not file.exists():
        apart(loading.write_file, file, assignments)
    for earlier in ("bare", "store"):
        shutil.rmtree(folder / earlier, ignore_errors=True)
    apart(loading.compile_kernels)
    bare = apart(loading.bare_load, file, folder / "bare")
    shutil.rmtree(folder / "bare")
    ours, projecting = apart(loading.load_and_project, file, folder / "store")
    print(f"{assignments:,} assignments in {file.stat().st_size / 1e6:,.0f} MB of Turtle\n")
    print_table(
        ["load", *loading.COSTS],
        [
            ["Oxigraph's `bulk_load`", *bare],
            ["`Folk.load` and the first ranking", *ours],
            ["ratio", *(mine / theirs for mine, theirs in zip(ours, bare, strict=True))],
        ],
    )
    print("Of that, the first projections: {:.1f} s, {:.1f} CPU seconds\n".format(*projecting))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="the paper's size")
    parser.add_argument("--assignments", type=int, default=3_000_000)
    parser.add_argument("--folder", type=Path, help="keep the data here, for later runs")
    parser.add_argument("--stage", action="append", choices=STAGES, help="by default all")
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        folder = options.folder or Path(scratch)
        folder.mkdir(exist_ok=True)
        for stage in options.stage or STAGES:
            print(f"## {stage} (load average {os.getloadavg()[0]:.1f})\n", flush=True)
            if stage == "load":
                compare_loads(folder, PAPER_ASSIGNMENTS if options.full else options.assignments)
            else:
                apart(ON_THE_STORE[stage], folder / "store")


if __name__ == "__main__":
    main()
