"""WordNet as arrays, for the expansion of synsets."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from sparqlfolk import wordnet
from sparqlfolk.algorithms.clouds.counting import count
from sparqlfolk.algorithms.clouds.hierarchy import Hierarchy
from sparqlfolk.algorithms.clouds.rows import Rows
from sparqlfolk.algorithms.keywords.words import stems
from sparqlfolk.algorithms.senses.expansion import SynsetGraph
from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source
from sparqlfolk.projections.tables import SortedTexts
from sparqlfolk.wordnet import Synset, WordNet

# How readily a chain follows each relation; it follows no others.
_WEIGHTS = {
    "hypernym": 3.0,
    "instance_hypernym": 3.0,
    "hyponym": 2.0,
    "derivation": 1.5,
    "topic": 1.5,
    **dict.fromkeys(("member_holonym", "part_holonym", "member_meronym", "part_meronym"), 1.0),
    **dict.fromkeys(("attribute", "similar", "pertainym", "entailment", "cause"), 1.0),
    **dict.fromkeys(("instance_hyponym", "topic_member", "verb_group", "also_see"), 0.5),
    **dict.fromkeys(("substance_holonym", "substance_meronym"), 0.5),
}
_RELATIONS = {name: number for number, name in enumerate(_WEIGHTS)}

_Term = tuple[str, ...]


@dataclass(frozen=True)
class Synsets:
    """Synsets are numbered in the order of their ids."""

    ids: SortedTexts
    totals: np.ndarray
    """The `tag_count` of each synset, over all its lemmas."""
    graph: SynsetGraph


def tag_count(net: WordNet, lemma: str, synset: str) -> int:
    """One more than the corpus has, so that no sense is impossible."""
    return net.count(lemma, synset) + 1


@projection
def synsets(source: Source, folder: str) -> Synsets:
    """It reads nothing of the store, and is a projection only to be kept on disk."""
    return _numbered(wordnet.load())


@cache
def _numbered(net: WordNet) -> Synsets:
    synsets = sorted(net.all_synsets(), key=lambda synset: synset.id)
    numbers = {synset.id: number for number, synset in enumerate(synsets)}
    totals = np.zeros(len(synsets))
    senses: dict[_Term, dict[int, int]] = defaultdict(dict)
    for number, synset in enumerate(synsets):
        for lemma in synset.lemmas:
            totals[number] += (tagged := tag_count(net, lemma, synset.id))
            if term := tuple(stems(lemma)):
                senses[term][number] = senses[term].get(number, 0) + tagged
    links = _flat(
        [[(_RELATIONS[r], numbers[t]) for r, t in s.pointers if r in _RELATIONS] for s in synsets]
    )
    starts, meanings, counts = _flat([list(counted.items()) for counted in senses.values()])
    probabilities = counts / np.repeat(np.add.reduceat(counts, starts[:-1]), np.diff(starts))
    graph = SynsetGraph(
        *links,
        *_glosses(synsets, {term: number for number, term in enumerate(senses)}),
        starts,
        meanings,
        probabilities,
        relation_weights=np.array(list(_WEIGHTS.values())),
        concept_frequencies=_concept_frequencies(*links, totals),
        corpus_probabilities=totals / totals.sum(),
    )
    return Synsets(SortedTexts.of(list(numbers)), totals, graph)


def _glosses(
    synsets: Sequence[Synset], terms: dict[_Term, int]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The terms of one or two words in each definition, with their share of its rarity."""
    glosses = [stems(synset.definition) for synset in synsets]
    frequency = Counter(stem for gloss in glosses for stem in set(gloss))
    rarity = {stem: float(np.log(len(glosses) / found)) for stem, found in frequency.items()}
    rows = []
    for gloss in glosses:
        whole = sum(map(rarity.__getitem__, gloss))
        found = {(stem,): rarity[stem] for stem in gloss}
        found |= {(a, b): rarity[a] + rarity[b] for a, b in pairwise(gloss)}
        rows.append([(terms[term], part / whole) for term, part in found.items() if term in terms])
    return _flat(rows)


def _concept_frequencies(
    starts: np.ndarray, relations: np.ndarray, targets: np.ndarray, totals: np.ndarray
) -> np.ndarray:
    """The corpus counts of a synset and all its hyponyms (equation 7.7)."""
    every = np.arange(len(totals))
    upward = relations == _RELATIONS["hypernym"]
    sources = np.repeat(every, np.diff(starts))
    hierarchy = Hierarchy.from_edges(sources[upward], targets[upward], len(totals))
    return count(Rows.from_pairs(every, every, len(every)), every, totals, hierarchy)


def _flat(
    rows: Sequence[Sequence[tuple[int, float]]],
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Rows of pairs as the start of each row and two columns."""
    starts = np.cumsum([0, *map(len, rows)])
    first, second = (np.array([pair[at] for row in rows for pair in row]) for at in (0, 1))
    return starts, first, second
