"""Following a change to a folksonomy in its graph, at the cost of one copy of the arrays."""

import numpy as np

from sparqlfolk.algorithms.kernels import kernel
from sparqlfolk.algorithms.ranking.graph import (
    DIRECTIONS,
    Floats,
    FolkGraph,
    Ints,
    edge_keys,
    with_components,
)


def patched(graph: FolkGraph, added: Ints, removed: Ints, sizes: tuple[int, int, int]) -> FolkGraph:
    """What `folk_graph` gives after a change. `graph` itself is left as it is.

    `added` (not there before) and `removed` (there before) are distinct rows of user, tag and
    resource, each numbered within its kind. `sizes` counts the new nodes, which end their kinds.
    """
    bounds = np.cumsum([0, *sizes])
    keys, changes = _edge_changes(added, removed, bounds)
    nodes, others = keys >> 32, keys & 0xFFFFFFFF

    ends = _insertions(graph.bounds, bounds)
    indptr = np.insert(graph.indptr, ends, graph.indptr[ends])
    degree = carried_over(graph.degree, graph.bounds, bounds)
    np.add.at(degree, nodes, changes)

    room = len(graph.neighbours) + len(keys)
    neighbours, weights = np.empty(room, np.uint32), np.empty(room, np.float32)
    old = (graph.neighbours, graph.weights, graph.bounds, bounds - graph.bounds)
    grown = _merge(old, indptr, nodes, others, changes, neighbours, weights)
    indptr[1:] += np.repeat(np.r_[0, grown.cumsum()], np.diff(np.r_[0, nodes, bounds[-1]]))
    return with_components(bounds, indptr, neighbours[: indptr[-1]], weights[: indptr[-1]], degree)


def carried_over(values: Floats, old_bounds: Ints, bounds: Ints) -> Floats:
    """A value for each node of an earlier graph, in a patched one's numbers; new nodes get 0."""
    return np.insert(values, _insertions(old_bounds, bounds), 0)


def _insertions(old_bounds: Ints, bounds: Ints) -> Ints:
    """For each new node, the old node before which it goes."""
    return np.repeat(old_bounds[1:], np.diff(bounds) - np.diff(old_bounds))


def _edge_changes(added: Ints, removed: Ints, bounds: Ints) -> tuple[Ints, Floats]:
    """The sorted keys of the edges whose weight changes, and by how much."""
    columns = list(np.concatenate([added, removed]).astype(np.int64).T)
    signs = np.repeat([1.0, -1.0], [len(added), len(removed)])
    touched = np.concatenate([edge_keys(columns, bounds, kinds) for kinds in DIRECTIONS])
    keys, which = np.unique(touched, return_inverse=True)
    changes = np.bincount(which, np.tile(signs, len(DIRECTIONS))).astype(np.float64)
    return keys[changes != 0], changes[changes != 0]


@kernel
def _merge(
    old: tuple[Ints, Floats, Ints, Ints],
    indptr: Ints,
    nodes: Ints,
    others: Ints,
    changes: Floats,
    neighbours: Ints,
    weights: Floats,
) -> Ints:
    """Copy the old edges with the changes worked in; return how each change grew its row."""
    old_neighbours, old_weights, old_bounds, shifts = old
    grown = np.zeros(len(nodes), np.int64)
    read = write = 0
    for at in range(len(nodes)):
        first, last = indptr[nodes[at]], indptr[nodes[at] + 1]
        kind = np.searchsorted(old_bounds[1:3] + shifts[1:3], others[at], side="right")
        old_number, kind_end = others[at] - shifts[kind], old_bounds[kind + 1]
        place = first + np.searchsorted(old_neighbours[first:last], min(old_number, kind_end))
        _copy(old, read, place, neighbours[write:], weights[write:])
        read, write = place, write + place - read
        existed = place < last and old_neighbours[place] == old_number and old_number < kind_end
        weight = changes[at] + (old_weights[place] if existed else 0.0)
        if weight < 0:
            raise ValueError("A removed assignment was not in the graph.")
        neighbours[write], weights[write] = others[at], weight
        read += existed
        write += weight > 0
        grown[at] = int(weight > 0) - int(existed)
    _copy(old, read, len(old_neighbours), neighbours[write:], weights[write:])
    return grown


@kernel
def _copy(
    old: tuple[Ints, Floats, Ints, Ints], first: int, last: int, neighbours: Ints, weights: Floats
) -> None:
    """Copy a run of edges, moving each neighbour up by the new nodes of the kinds before it."""
    old_neighbours, old_weights = old[0][first:last], old[1][first:last]
    tags, resources = np.uint32(old[2][1]), np.uint32(old[2][2])
    new_users, new_tags = np.uint32(old[3][1]), np.uint32(old[3][2] - old[3][1])
    for edge in range(len(old_neighbours)):
        node = old_neighbours[edge]
        neighbours[edge] = node + (node >= tags) * new_users + (node >= resources) * new_tags
        weights[edge] = old_weights[edge]
