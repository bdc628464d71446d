"""Adapted PageRank and FolkRank.

Hotho, Jäschke, Schmitz and Stumme, "Information Retrieval in Folksonomies: Search and
Ranking", 2006. Adapted PageRank is the fixed point of `w = alpha w + beta A w + gamma p`, in
which each node divides its weight among its edges. That is `w = d A w + (1 - d) p` with the
damping `d = beta / (beta + gamma)`. FolkRank is that weight less a baseline.
"""

from sparqlfolk.algorithms.ranking.exact import Solution, solve, solve_many
from sparqlfolk.algorithms.ranking.graph import FolkGraph, folk_graph
from sparqlfolk.algorithms.ranking.local import estimate_top
from sparqlfolk.algorithms.ranking.patching import patched
from sparqlfolk.algorithms.ranking.top import Top, top_of

__all__ = [
    "FolkGraph",
    "Solution",
    "Top",
    "estimate_top",
    "folk_graph",
    "patched",
    "solve",
    "solve_many",
    "top_of",
]
