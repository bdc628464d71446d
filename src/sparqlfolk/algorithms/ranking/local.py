"""The top rows of a ranking, from a bounded amount of work around the preferred nodes.

Three steps. Push weight outwards from the preference (Andersen, Chung and Lang, "Local Graph
Partitioning using PageRank Vectors", 2006), most concentrated first, until the work is spent.
Choose candidates, assuming that what is still on its way ends up spread by degree. Then let
each candidate look one step further, at what its own neighbours still hold.
"""

from collections.abc import Iterable

import numpy as np

from sparqlfolk.algorithms.kernels import in_parallel, kernel
from sparqlfolk.algorithms.ranking.exact import kind_weights
from sparqlfolk.algorithms.ranking.graph import Floats, FolkGraph, Ints
from sparqlfolk.algorithms.ranking.top import Top, top_of

WORK = 1_000_000
"""How many edges the push may follow, besides those of the preferred nodes."""
_CANDIDATES_PER_ROW = 3
_SAMPLE = 4096
"""A candidate with more neighbours looks at about this many, evenly spaced."""


def estimate_top(
    graph: FolkGraph,
    nodes: Ints,
    shares: Floats,
    damping: float,
    subtract: Floats,
    kinds: Iterable[int],
    limit: int,
    work: int = WORK,
) -> list[Top]:
    """For each kind, the best nodes by `w - subtract`, where `nodes` are preferred by `shares`."""
    edges = (graph.indptr, graph.neighbours, graph.weights, graph.degree)
    # Each node's row holds the weight that it has passed on, and the weight still waiting there.
    passed, waiting = np.zeros((2, graph.size), np.float32)
    waiting[nodes] = shares
    reached = _push(*edges, nodes.astype(np.uint32), passed, waiting, damping, work)
    held = _by_kind_and_component(reached, waiting, graph.bounds, graph.component, graph.volume)
    after_one_step = kind_weights(held, damping) - (1 - damping) * held
    after_two_steps = after_one_step - (1 - damping) * damping * (held.sum(axis=0) - held) / 2

    def top(kind: int) -> Top:
        candidates = _best(
            (graph.bounds[kind], graph.bounds[kind + 1]),
            min(limit * _CANDIDATES_PER_ROW, graph.size),
            passed,
            waiting,
            damping,
            after_one_step[kind] * 3 / graph.volume,
            graph.component,
            graph.degree,
            subtract,
        )
        arriving = _arriving(*edges, candidates, waiting)
        near = passed[candidates].astype(np.float64) + waiting[candidates] + damping * arriving
        per_degree = (after_two_steps[kind] * 3 / graph.volume)[graph.component[candidates]]
        scores = (1 - damping) * near + per_degree * graph.degree[candidates]
        return top_of(scores - subtract[candidates], limit, candidates)

    return in_parallel(top, kinds)


@kernel
def _push(
    indptr: Ints,
    neighbours: Ints,
    weights: Floats,
    degree: Floats,
    seeds: Ints,
    passed: Floats,
    waiting: Floats,
    damping: float,
    work: int,
) -> Ints:
    """Pass on waiting weight in rounds of falling threshold; return the nodes that it reached."""
    reached = np.empty(len(degree) + 1, np.uint32)
    seen = np.zeros(len(degree), np.bool_)
    count = len(seeds)
    reached[:count] = seeds
    seen[seeds] = True
    threshold = 0.0
    while work > 0:
        densest = 0.0
        for node in reached[:count]:
            sending = waiting[node] / max(degree[node], 1.0)
            densest = max(densest, sending)
            first, last = indptr[node], indptr[node + 1]
            if sending <= threshold or (threshold > 0 and last - first > work):
                continue
            passed[node] += waiting[node]
            waiting[node] = 0.0
            if threshold > 0:
                work -= last - first
            for edge in range(np.uint64(first), np.uint64(last)):
                other = neighbours[edge]
                waiting[other] += damping * sending * weights[edge]
                reached[count] = other
                count += not seen[other]
                seen[other] = True
        work -= count // 4 + 1
        threshold = min(threshold, densest) / 3 if threshold > 0 else densest / 3
        if threshold < 1e-14:
            break
    return reached[:count]


@kernel
def _by_kind_and_component(
    nodes: Ints, values: Floats, bounds: Ints, component: Ints, volume: Floats
) -> Floats:
    sums = np.zeros((3, len(volume)))
    for node in nodes:
        kind = int(node >= bounds[1]) + int(node >= bounds[2])
        sums[kind, component[node]] += values[node]
    return sums


@kernel
def _best(
    nodes: tuple[int, int],
    count: int,
    passed: Floats,
    waiting: Floats,
    damping: float,
    per_degree: Floats,
    component: Ints,
    degree: Floats,
    subtract: Floats,
) -> Ints:
    """The `count` nodes of a range with the best first estimate."""
    best = np.empty(2 * count, np.int64)
    scores = np.empty(2 * count)
    size, bar = 0, -np.inf
    for node in range(np.uint64(nodes[0]), np.uint64(nodes[1])):
        near = (1 - damping) * (passed[node] + waiting[node])
        score = near + per_degree[component[node]] * degree[node] - subtract[node]
        if score > bar and degree[node] > 0:
            best[size], scores[size] = node, score
            size += 1
            if size == len(best):
                keep = np.argsort(-scores, kind="mergesort")[:count]
                best[:count], scores[:count] = best[keep], scores[keep]
                size, bar = count, scores[count - 1]
    return best[np.argsort(-scores[:size], kind="mergesort")[:count]]


@kernel
def _arriving(
    indptr: Ints,
    neighbours: Ints,
    weights: Floats,
    degree: Floats,
    nodes: Ints,
    waiting: Floats,
) -> Floats:
    """What each node would get if all its neighbours passed on what waits there."""
    arriving = np.zeros(len(nodes))
    for at, node in enumerate(nodes):
        first, last = indptr[node], indptr[node + 1]
        total = looked_at = 0.0
        for edge in range(first, last, (last - first) // _SAMPLE + 1):
            other = neighbours[edge]
            total += weights[edge] * waiting[other] / degree[other]
            looked_at += weights[edge]
        arriving[at] = total * degree[node] / max(looked_at, 1.0)
    return arriving
