"""The graph that FolkRank runs on, and its run without a preference."""

import numpy as np

from sparqlfolk import memory
from sparqlfolk.algorithms.ranking import FolkGraph, Solution, folk_graph, solve
from sparqlfolk.projections.folksonomy import Folksonomy, folksonomy
from sparqlfolk.projections.hierarchy import broadened
from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source

_BYTES_PER_ASSIGNMENT = 80


def ranked_folksonomy(source: Source, select: str | None, broaden: bool) -> Folksonomy:
    """The folksonomy behind `ranking_graph` with the same settings."""
    return broadened(source, select) if broaden else folksonomy(source, select)


@projection
def ranking_graph(source: Source, select: str | None = None, broaden: bool = False) -> FolkGraph:
    """Node `graph.bounds[kind] + number` is the folksonomy's node `number` of that kind."""
    folk = ranked_folksonomy(source, select, broaden)
    memory.require(len(folk) * _BYTES_PER_ASSIGNMENT, f"The graph of {len(folk):,} assignments")
    return folk_graph(folk.user, folk.tag, folk.resource, folk.sizes)


@projection
def even_run(source: Source, select: str | None, broaden: bool, damping: float) -> Solution:
    """Adapted PageRank with the preference spread evenly over all nodes."""
    graph = ranking_graph(source, select, broaden)
    return solve(graph, np.full(graph.size, 1 / graph.size), damping)
