"""Communities by direct optimisation of modularity, with tags as evidence where they are any.

The objective is the directed modularity of the links plus Barber's (2007) bipartite modularity
of a second layer, which joins actors to their tags. A tag weighs in that layer by its homophily,
so tags that say nothing about the links have no effect, and where the links are weak the tags
that go with them decide.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import block_array, csr_array

from sparqlfolk.algorithms.communities.homophily import homophily
from sparqlfolk.algorithms.communities.leiden import Graph, contract, improve, quality, renumbered
from sparqlfolk.algorithms.communities.partitions import NONE, Ints, by_size
from sparqlfolk.algorithms.communities.thesaurus import pattern
from sparqlfolk.algorithms.kernels import in_parallel

# The weight of the tag layer against the links, if every tag had a homophily of 1.
TAG_WEIGHT = 0.6

# Effort follows the size of the graph, never the clock, so that a run can be repeated.
_ENTRIES_FOR_STARTS = 2_000_000
_MOST_STARTS = 8
_PASSES_PER_START = 4
_FINAL_PASSES = 2

# Just under 1, so that linked actors stay together where modularity is the same either way.
_RESOLUTION = 1 - 1e-5


def optimise(
    links: csr_array, usage: csr_array, seed: int, start: Ints | None = None
) -> Iterator[Ints]:
    """The partition of the actors after each pass; the last is the result.

    `usage[actor, tag]` counts uses. `start` is an earlier result to go on from, with `NONE` for
    the actors that it did not have.
    """
    actors = links.shape[0]
    # The search has single precision, which very large or small weights would leave.
    links = links if links.data.max() == 1 else links / links.data.max()
    graph = _two_layers(links, _tag_layer(links, usage))
    random = np.random.default_rng(seed)
    community: Ints = np.arange(len(graph.mass), dtype=np.int32)
    starts = min(_ENTRIES_FOR_STARTS // max(len(graph.neighbours), 1), _MOST_STARTS)
    if start is not None:
        known = np.flatnonzero(start != NONE)
        community[known] = len(community) + start[known]
    elif starts > 1:
        community = _consensus(graph, random.spawn(starts))
    for _ in range(_FINAL_PASSES):
        community = improve(graph, community, random)
        yield by_size(community[:actors])


def _consensus(graph: Graph, randoms: list[np.random.Generator]) -> Ints:
    """Search from several starts, then again among the groups on which all of them agree.

    After the core groups of Ovelgönne and Geyer-Schulz (2013).
    """
    found = in_parallel(lambda random: _search(graph, random), randoms)
    core = np.unique(np.column_stack(found), axis=0, return_inverse=True)[1].astype(np.int32)
    cores = contract(graph, core)
    found += in_parallel(lambda random: _search(cores, random)[core], randoms)
    return renumbered(max(found, key=lambda community: quality(graph, community)))


def _search(graph: Graph, random: np.random.Generator) -> Ints:
    community: Ints = np.arange(len(graph.mass), dtype=np.int32)
    for _ in range(_PASSES_PER_START):
        community = improve(graph, community, random)
    return community


def _tag_layer(links: csr_array, usage: csr_array) -> csr_array:
    """Actors by the tags that matter: each actor spreads its link weight over its tags."""
    shares = csr_array(usage[:, np.flatnonzero(pattern(usage).sum(axis=0) > 1)], dtype=np.float32)
    np.log1p(shares.data, out=shares.data)
    strength = (links.sum(axis=0) + links.sum(axis=1)) / 2
    per_use = TAG_WEIGHT * strength / np.maximum(shares.sum(axis=1), np.log(2))
    telling = homophily(links, pattern(shares))
    shares.data *= np.repeat(per_use, np.diff(shares.indptr)) * telling[shares.indices]
    return shares[:, np.flatnonzero(telling)]


def _two_layers(links: csr_array, tags: csr_array) -> Graph:
    """One graph over the actors, then the tags. Self-loops count in the masses only."""
    actors = links.shape[0]
    mass = np.zeros((actors + tags.shape[1], 4))
    mass[:actors, 0], mass[:actors, 1] = links.sum(axis=1), links.sum(axis=0)
    mass[:actors, 2], mass[actors:, 3] = tags.sum(axis=1), tags.sum(axis=0)
    mass *= np.sqrt(_RESOLUTION / np.where(mass.any(axis=0), mass.sum(axis=0), 1))
    arcs = links.astype(np.float32)
    arcs.data[np.repeat(np.arange(actors), np.diff(arcs.indptr)) == arcs.indices] = 0
    among_tags = csr_array((tags.shape[1], tags.shape[1]), dtype=np.float32)
    layers = block_array([[arcs + arcs.T, tags], [tags.T.tocsr(), among_tags]], format="csr")
    layers.eliminate_zeros()
    return Graph.of(layers, mass)
