"""Mappings that cannot all hold, given the two hierarchies and their disjointness axioms."""

import numpy as np
from scipy.sparse import csr_array

from sparqlfolk.algorithms.alignment.ontology import Indices, Link, Mask, Ontology, Scores
from sparqlfolk.algorithms.alignment.selection import best_first
from sparqlfolk.algorithms.alignment.vectors import Pairs, Vectors


def conflicts(source: Ontology, target: Ontology, mappings: Pairs) -> Pairs:
    """The positions of every two mappings (a, b) and (c, d) that contradict each other.

    They do if a lies strictly under c while d lies strictly under b, or if something lies under
    both a and c while b and d are disjoint, or the other way round.
    """
    under_left = _strictly_under(source, mappings.left)
    under_right = _strictly_under(target, mappings.right)
    found = Pairs.union(
        Pairs.nonzero(under_left.multiply(under_right.T)),
        _unsatisfiable(source, mappings.left, target, mappings.right),
        _unsatisfiable(target, mappings.right, source, mappings.left),
    )
    found = found[found.left != found.right]
    return Pairs.union(found, found.swapped())


def coherent(source: Ontology, target: Ontology, mappings: Pairs, scores: Scores) -> Mask:
    """Which mappings to keep so that no two conflict.

    This is a greedy weighted vertex cover: the mapping whose opponents outweigh it the most
    goes first. A mapping with an infinite score always stays.
    """
    clashes = conflicts(source, target, mappings)
    keep = np.ones(len(mappings), dtype=bool)
    fixed = np.isinf(scores)
    keep[clashes.left[fixed[clashes.right] & ~fixed[clashes.left]]] = False
    weights = np.where(fixed, 0, scores)
    while len(clashes := clashes[(keep & ~fixed)[clashes.left] & keep[clashes.right]]):
        opposition = np.bincount(clashes.left, weights[clashes.right], len(mappings))
        rank = np.argsort(best_first(opposition / np.maximum(weights, 1e-9)))
        waits = np.zeros(len(mappings), dtype=bool)
        waits[clashes.left[rank[clashes.right] < rank[clashes.left]]] = True
        keep[clashes.left[~waits[clashes.left]]] = False
    return keep


def disjoint(ontology: Ontology, pairs: Pairs) -> Mask:
    """Which pairs of one ontology's entities are disjoint, as stated or by inheritance."""
    stated = ontology.adjacency(Link.DISJOINT)
    return Vectors(ontology.ancestors @ (stated + stated.T), ontology.ancestors).dot(pairs) > 0


def _strictly_under(ontology: Ontology, entities: Indices) -> csr_array:
    under = ontology.ancestors[entities][:, entities]
    return under > under.T


def _unsatisfiable(one: Ontology, ours: Indices, other: Ontology, theirs: Indices) -> Pairs:
    if not other.links.get(Link.DISJOINT):
        return Pairs.of(())
    above = one.ancestors[:, ours]
    overlapping = Pairs.nonzero(above.T @ above)
    return overlapping[disjoint(other, Pairs(theirs[overlapping.left], theirs[overlapping.right]))]
