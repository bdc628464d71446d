"""Compiled loops, and running them on all cores."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., object])
_Part = TypeVar("_Part")
_Result = TypeVar("_Result")


def kernel(function: _Function) -> _Function:
    """Compile a loop, keep the machine code on disk, and release the GIL while it runs."""
    import numba

    return cast(_Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def summing_kernel(function: _Function) -> _Function:
    """A `kernel` that may add in any order, so that its sums use vector instructions."""
    import numba

    compiled = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath={"reassoc"})
    return cast(_Function, compiled(function))


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_parallel(work: Callable[[_Part], _Result], parts: Iterable[_Part]) -> list[_Result]:
    """`work(part)` for each part, on all cores, in order. `work` must not call this again.

    Plain threads rather than Numba's `prange`, whose fallback threading layer aborts the
    process when two threads enter it at once.
    """
    parts = list(parts)
    if len(parts) < 2:
        return [work(part) for part in parts]
    return list(_pool(os.getpid()).map(work, parts))


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool per process, since threads do not survive a fork."""
    return ThreadPoolExecutor(cores(), thread_name_prefix="sparqlfolk")
