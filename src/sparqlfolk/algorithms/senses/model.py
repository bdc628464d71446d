"""The probability of each sense of a word, given the words around it (Zhang's thesis, 7.2).

    P(sense | word, context) ~ P(sense | word) * product of P(context word | sense)

Context words are far from independent, so the plain product is much too sure of itself. Here the
other words of the same label count in full, and the rest count together as `CONTEXT_WORDS`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

from sparqlfolk.algorithms.senses.expansion import SynsetGraph, relatedness

CONTEXT_WORDS = 8
# Exponents that flatten the corpus counts, which come from general prose, and the weights.
_PRIOR_POWER = 0.5
_WEIGHT_POWER = 0.5


@dataclass(frozen=True)
class Word:
    """A word's synsets, its corpus count in each, and P(word | synset) (equation 7.5)."""

    synsets: np.ndarray
    counts: np.ndarray
    usage: np.ndarray


def sense_probabilities(
    graph: SynsetGraph, word: Word, beside: Sequence[Word], around: Sequence[tuple[Word, float]]
) -> np.ndarray:
    """P(sense) for each synset of `word`, with `beside` in its label and weighted `around` it."""
    evidence = _PRIOR_POWER * np.log(word.counts)
    if context := [*beside, *(other for other, _ in around)]:
        weights = np.array([weight for _, weight in around]) ** _WEIGHT_POWER
        weights *= min(CONTEXT_WORDS, len(around)) / (weights.sum() or 1)
        weights = np.append(np.ones(len(beside)), weights)
        usage = _usage(context, len(graph.corpus_probabilities))
        evidence += [weights @ np.log(usage @ relatedness(graph, sense)) for sense in word.synsets]
    return special.softmax(evidence)


def _usage(words: Sequence[Word], synsets: int) -> sparse.csr_array:
    """A row of P(word | synset) for each word, to sum over its senses (equation 7.12)."""
    starts = np.cumsum([0, *(len(word.synsets) for word in words)])
    values = np.concatenate([word.usage for word in words])
    columns = np.concatenate([word.synsets for word in words])
    return sparse.csr_array((values, columns, starts), (len(words), synsets))
