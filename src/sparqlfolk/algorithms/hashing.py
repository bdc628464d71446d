"""A hash of strings that is the same in every process and on every machine."""

import numpy as np

from sparqlfolk.algorithms.kernels import kernel


@kernel
def buckets_of(data: np.ndarray, offsets: np.ndarray, count: int) -> np.ndarray:
    """For each of some strings laid end to end, one of `count` buckets, by FNV-1a."""
    buckets = np.empty(len(offsets) - 1, np.int32)
    for at in range(len(buckets)):
        value = np.uint64(0xCBF29CE484222325)
        for byte in data[offsets[at] : offsets[at + 1]]:
            value = (value ^ np.uint64(byte)) * np.uint64(0x100000001B3)
        # The low bits depend on few of the others.
        buckets[at] = (value ^ value >> np.uint64(32)) % np.uint64(count)
    return buckets
