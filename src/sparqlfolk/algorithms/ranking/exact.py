"""Adapted PageRank for every node, to a guaranteed L1 error.

Gauss-Seidel over the three kinds. No edge joins two nodes of one kind, so all nodes of a kind
are updated at once, on all cores, and the result does not depend on their number. The unknown
is each node's weight divided by its degree, which is what it sends along an edge.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from sparqlfolk.algorithms.kernels import in_parallel, kernel, summing_kernel
from sparqlfolk.algorithms.ranking.graph import Floats, FolkGraph, Ints
from sparqlfolk.errors import ConvergenceError

TOLERANCE = 1e-6
MAX_SWEEPS = 10_000
_EDGES_PER_PART = 500_000
_SWEEP_ORDER = (0, 2, 1)
_SINGLE_PRECISION_ERROR = 1e-7


@dataclass(frozen=True)
class Solution:
    weights: Floats
    sweeps: int
    error: float
    """An upper bound on the L1 distance from the fixed point."""


def solve(
    graph: FolkGraph,
    preference: Floats,
    damping: float,
    tolerance: float = TOLERANCE,
    start: Floats | None = None,
) -> Solution:
    """The `w` with `w = damping A w + (1 - damping) preference`, from `start` if one is given."""
    return _iterate(_sweep, graph, preference, damping, tolerance, start)


def solve_many(
    graph: FolkGraph, preferences: Floats, damping: float, tolerance: float = TOLERANCE
) -> Solution:
    """`solve` for each column of `preferences`, reading the edges once a sweep for all of them."""
    return _iterate(_sweep_columns, graph, preferences, damping, tolerance, None)


def _iterate(
    sweep: Callable[..., Floats | float],
    graph: FolkGraph,
    preference: Floats,
    damping: float,
    tolerance: float,
    start: Floats | None,
) -> Solution:
    # Single precision halves the memory that a sweep reads at random, where its rounding allows.
    rounding = _SINGLE_PRECISION_ERROR / (1 - damping)
    single = rounding < tolerance / 3
    dtype = np.float32 if single else np.float64
    degree = np.maximum(graph.degree, 1.0).reshape(-1, *[1] * (preference.ndim - 1))
    preference = np.ascontiguousarray(preference, np.float64)
    if start is None:
        sent = _even_start(graph, preference, damping).astype(dtype)
    else:
        sent = (start / degree).astype(dtype)

    update = partial(
        sweep, graph.indptr, graph.neighbours, graph.weights, graph.degree, preference, sent, damping
    )  # fmt: skip
    parts = [_parts(graph, kind) for kind in _SWEEP_ORDER]
    for sweeps in range(1, MAX_SWEEPS + 1):
        _, second, third = (sum(in_parallel(update, of_kind)) for of_kind in parts)
        # A kind's equations are off by what the later kinds changed, half of which reaches it.
        residual = damping * np.max(second / 2 + third)
        error = float(residual / (1 - damping)) + (rounding if single else 0.0)
        if error <= tolerance:
            return Solution(sent * degree, sweeps, error)
    raise ConvergenceError(
        f"The ranking did not converge in {MAX_SWEEPS} sweeps (error {error:.1e}). Raise gamma."
    )


def kind_weights(preferred: Floats, damping: float) -> Floats:
    """The weight that ends on each kind, from the preference on each (along the first axis).

    A step moves half of a kind's weight to each other kind, so this needs no iteration.
    """
    total = preferred.sum(axis=0)
    return (damping * total / 2 + (1 - damping) * preferred) / (1 + damping / 2)


def _even_start(graph: FolkGraph, preference: Floats, damping: float) -> Floats:
    """Each kind's final weight, divided by degree within the preferred components."""
    columns = preference.reshape(graph.size, -1)
    nodes = np.flatnonzero(columns.any(axis=1))
    kinds = np.searchsorted(graph.bounds, nodes, side="right") - 1
    preferred = np.zeros((3, len(graph.volume), columns.shape[1]))
    np.add.at(preferred, (kinds, graph.component[nodes]), columns[nodes])
    arriving = kind_weights(preferred, damping) - (1 - damping) * preferred
    per_degree = arriving * 3 / graph.volume[:, None]
    sent = np.concatenate(
        [per_degree[k][graph.component[a:b]] for k, (a, b) in enumerate(pairwise(graph.bounds))]
    )
    sent[nodes] += (1 - damping) * columns[nodes] / np.maximum(graph.degree[nodes, None], 1.0)
    return sent.reshape(preference.shape)


def _parts(graph: FolkGraph, kind: int) -> list[tuple[int, int]]:
    """The nodes of one kind, cut into ranges with about equally many edges."""
    first, last = graph.bounds[kind : kind + 2]
    marks = np.arange(graph.indptr[first], graph.indptr[last], _EDGES_PER_PART)[1:]
    cuts = np.unique([first, *np.searchsorted(graph.indptr, marks), last])
    return list(pairwise(cuts.tolist()))


@summing_kernel
def _sweep(
    indptr: Ints,
    neighbours: Ints,
    weights: Floats,
    degree: Floats,
    preference: Floats,
    sent: Floats,
    damping: float,
    nodes: tuple[int, int],
) -> float:
    """Update a range of nodes from their neighbours, and return how much weight changed."""
    change = 0.0
    for node in range(*nodes):
        arriving = 0.0
        for edge in range(np.uint64(indptr[node]), np.uint64(indptr[node + 1])):
            arriving += weights[edge] * sent[neighbours[edge]]
        outgoing = max(degree[node], 1.0)
        before = sent[node]
        sent[node] = (damping * arriving + (1 - damping) * preference[node]) / outgoing
        change += abs(sent[node] - before) * outgoing
    return change


@kernel
def _sweep_columns(
    indptr: Ints,
    neighbours: Ints,
    weights: Floats,
    degree: Floats,
    preference: Floats,
    sent: Floats,
    damping: float,
    nodes: tuple[int, int],
) -> Floats:
    width = sent.shape[1]
    change = np.zeros(width)
    arriving = np.empty(width)
    for node in range(*nodes):
        arriving[:] = 0.0
        for edge in range(indptr[node], indptr[node + 1]):
            other, weight = neighbours[edge], weights[edge]
            for column in range(width):
                arriving[column] += weight * sent[other, column]
        outgoing = max(degree[node], 1.0)
        for column in range(width):
            before = sent[node, column]
            own = (1 - damping) * preference[node, column]
            sent[node, column] = (damping * arriving[column] + own) / outgoing
            change[column] += abs(sent[node, column] - before) * outgoing
    return change
