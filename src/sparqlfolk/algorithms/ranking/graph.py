"""The undirected graph of a folksonomy, whose edge weights count assignments."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sparqlfolk.algorithms.kernels import in_parallel, kernel

Ints = NDArray[np.integer]
Floats = NDArray[np.floating]


@dataclass(frozen=True)
class FolkGraph:
    """Compressed sparse rows over the users, then the tags, then the resources.

    Kind `k` has the nodes `bounds[k]` to `bounds[k + 1]`. No edge joins two nodes of one kind,
    and each node has half of its degree towards each of the other two kinds.
    """

    bounds: Ints
    indptr: Ints
    neighbours: Ints
    weights: Floats
    degree: Floats
    component: Ints
    volume: Floats
    """The sum of the degrees in each component."""
    baseline: Floats
    """The fixed point for `beta = 1` from an even start: each component keeps its share of the
    nodes and divides it by degree."""

    @property
    def size(self) -> int:
        return len(self.degree)


def folk_graph(
    user: Ints, tag: Ints, resource: Ints, sizes: tuple[int, int, int] | None = None
) -> FolkGraph:
    """The graph of distinct assignments. Each kind is numbered from 0, up to its size.

    A node without an assignment has no edge, and keeps only its own preference.
    """
    columns = (user, tag, resource)
    bounds = np.cumsum([0, *(sizes or (int(column.max()) + 1 for column in columns))])
    size = int(bounds[-1])

    def sorted_pairs(kinds: tuple[int, int]) -> Ints:
        first, second = (columns[kind].astype(np.int64) + bounds[kind] for kind in kinds)
        first <<= 32
        first |= second
        first.sort()
        return first

    pairs = in_parallel(sorted_pairs, [(0, 1), (0, 2), (1, 2)])
    indptr = np.zeros(size + 1, np.int64)
    for keys in pairs:
        _count_edges(keys, indptr[1:])
    np.cumsum(indptr, out=indptr)
    neighbours = np.empty(indptr[-1], np.uint32)
    weights = np.empty(indptr[-1], np.float32)
    free = indptr[:-1].copy()
    parent = np.arange(size, dtype=np.int32)
    for keys in pairs:
        _place_edges(keys, free, neighbours, weights)
    for keys in pairs[:2]:  # The user of an assignment already joins its tag and its resource.
        _join(keys, parent)

    counts = (np.bincount(columns[k], minlength=bounds[k + 1] - bounds[k]) for k in range(3))
    degree = 2.0 * np.concatenate(list(counts))
    component = _number_components(parent)
    volume = np.maximum(np.bincount(component, degree), 1.0)
    baseline = degree * (np.bincount(component) / size / volume)[component]
    return FolkGraph(bounds, indptr, neighbours, weights, degree, component, volume, baseline)


@kernel
def _count_edges(keys: Ints, counts: Ints) -> None:
    previous = -1
    for key in keys:
        if key != previous:
            counts[key >> 32] += 1
            counts[key & 0xFFFFFFFF] += 1
        previous = key


@kernel
def _place_edges(keys: Ints, free: Ints, neighbours: Ints, weights: Floats) -> None:
    start = 0
    for end in range(1, len(keys) + 1):
        if end == len(keys) or keys[end] != keys[start]:
            first, second = keys[start] >> 32, keys[start] & 0xFFFFFFFF
            for node, other in ((first, second), (second, first)):
                neighbours[free[node]] = other
                weights[free[node]] = end - start
                free[node] += 1
            start = end


@kernel
def _join(keys: Ints, parent: Ints) -> None:
    """Union-find in which a parent is never above its child."""
    for key in keys:
        first, second = _root(parent, key >> 32), _root(parent, key & 0xFFFFFFFF)
        parent[max(first, second)] = min(first, second)


@kernel
def _root(parent: Ints, node: int) -> int:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@kernel
def _number_components(parent: Ints) -> Ints:
    component = np.empty_like(parent)
    count = 0
    for node in range(len(parent)):
        if parent[node] == node:
            component[node] = count
            count += 1
        else:
            component[node] = component[parent[node]]
    return component
