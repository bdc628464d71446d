"""Paths through a framoid: the one that explains an association, and those that skip groups."""

from dataclasses import dataclass
from enum import Enum
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from sparqlfolk.algorithms.framoids.framoid import Framoid, Links, Nesting, Nodes, adjacency


class Move(Enum):
    """How a path gets from one node to the next."""

    UP = "is in"
    LINK = "links to"
    DOWN = "contains"


@dataclass(frozen=True)
class Step:
    """One move; `link` is the position of a link among the framoid's, and else `None`."""

    source: int
    move: Move
    target: int
    link: int | None = None


def connecting_path(framoid: Framoid, threshold: float, start: int, end: int) -> list[Step]:
    """A path with the fewest steps (Definition 3.14); empty if there is none.

    It climbs into groups, follows a link, descends to members, and so on. It turns from
    descending to climbing only at an object, so sharing a group does not connect two nodes.
    """
    size, links = framoid.size, framoid.links
    counted = np.flatnonzero(links.weight > threshold)
    nesting = Nesting.of(framoid)
    objects = np.flatnonzero(~nesting.is_group[nesting.unit]).astype(np.int32)
    # Node `n` arrives as `n` and departs as `size + n`, so a path keeps the names in a cycle.
    tails = (framoid.group, size + framoid.member, size + links.source[counted], objects)
    heads = (framoid.member, size + framoid.group, links.target[counted], size + objects)
    graph = adjacency(2 * size, np.concatenate(tails), np.concatenate(heads))
    _, previous = breadth_first_order(graph, size + start)
    if previous[end] < 0:
        return []
    trail = [end]
    while trail[-1] != size + start:
        trail.append(int(previous[trail[-1]]))
    return _steps(trail[::-1], size, _strongest(links, counted, trail))


def _strongest(
    links: Links, counted: NDArray[np.int64], trail: list[int]
) -> dict[tuple[int, int], int]:
    """The heaviest link for each source and target, of the links that end on the trail."""
    near = counted[np.isin(links.target[counted], trail)]
    near = near[np.argsort(links.weight[near], kind="stable")]
    ends = zip(links.source[near].tolist(), links.target[near].tolist(), strict=True)
    return dict(zip(ends, near.tolist(), strict=True))


def _steps(trail: list[int], size: int, link_of: dict[tuple[int, int], int]) -> list[Step]:
    steps = []
    for tail, head in pairwise(trail):
        source, target = tail % size, head % size
        if tail >= size and head >= size:
            steps.append(Step(source, Move.UP, target))
        elif tail >= size:
            steps.append(Step(source, Move.LINK, target, link_of[source, target]))
        elif head < size:
            steps.append(Step(source, Move.DOWN, target))
    return steps


def plain_graph(framoid: Framoid, threshold: float) -> csr_array:
    """The links between two objects: the "classical RDF graph" of section 6.1."""
    nesting = Nesting.of(framoid)
    is_object = ~nesting.is_group[nesting.unit]
    links = framoid.links.above(threshold)
    plain = is_object[links.source] & is_object[links.target]
    return adjacency(framoid.size, links.source[plain], links.target[plain]).astype(np.float64)


def plain_reach(graph: csr_array, starts: Nodes) -> tuple[Nodes, NDArray[np.float64], Nodes]:
    """The other nodes that a path from `starts` reaches, in how many links, and from which."""
    distance, _, origin = dijkstra(graph, indices=starts, min_only=True, return_predecessors=True)
    reached = np.flatnonzero(np.isfinite(distance) & (distance > 0)).astype(np.int32)
    return reached, distance[reached], origin[reached]
