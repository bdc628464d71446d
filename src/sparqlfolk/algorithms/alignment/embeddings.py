"""Labels as dense vectors from a sentence encoder."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sparqlfolk.algorithms.alignment.ontology import Ontology, Scores
from sparqlfolk.algorithms.alignment.vectors import Pairs
from sparqlfolk.algorithms.alignment.words import spelling

Matrix = NDArray[np.float32]
# Given texts, a row of length 1 for each.
Encoder = Callable[[Sequence[str]], Matrix]

_BLOCK = 1 << 23


@dataclass(frozen=True)
class Embeddings:
    """A row for each entity of either side."""

    left: Matrix
    right: Matrix

    @classmethod
    def of(cls, source: Ontology, target: Ontology, encode: Encoder) -> "Embeddings":
        """The vector of each entity's label."""
        rows = encode([spelling(entity.label) for entity in (*source.entities, *target.entities)])
        return cls(rows[: len(source)], rows[len(source) :])

    def dot(self, pairs: Pairs) -> Scores:
        """The cosine of each pair, cut off at 0."""
        cosines = np.zeros(len(pairs))
        step = _BLOCK // self.left.shape[1]
        for start in range(0, len(pairs), step):
            part = pairs[start : start + step]
            products = np.einsum("ij,ij->i", self.left[part.left], self.right[part.right])
            cosines[start : start + step] = products
        return cosines.clip(0, 1)

    def nearest(self, count: int) -> Pairs:
        """For each entity of either side, the `count` nearest of the other, by exact search."""
        backward = _search(self.right, self.left, count)
        forward = _search(self.left, self.right, count)
        return Pairs.union(forward, backward.swapped())


def _search(queries: Matrix, items: Matrix, count: int) -> Pairs:
    count, step = min(count, len(items)), max(1, _BLOCK // len(items))
    blocks = (queries[start : start + step] @ items.T for start in range(0, len(queries), step))
    best = [np.argpartition(block, -count)[:, -count:].ravel() for block in blocks]
    return Pairs(np.repeat(np.arange(len(queries)), count), np.concatenate(best))
