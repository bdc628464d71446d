"""The names of two ontologies as words, with compounds split and acronyms spelled out."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from sparqlfolk.algorithms.alignment.ontology import Entity, Kind, Ontology
from sparqlfolk.algorithms.alignment.words import (
    Words,
    content_words,
    name_words,
    normalised,
    split,
)

VARIANT_WEIGHT = 0.9

# As in "Mercury (planet)".
_QUALIFIER = re.compile(r" \([^()]*\)$")
_MAX_NAMES = 50
_MAX_EXPANSIONS = 2
_ACRONYM_LENGTHS = range(2, 6)
_SHORTEST_PART = 3
_LONGEST_COMPOUND = 40


class Phrase(NamedTuple):
    """The words of one name, head last."""

    words: Words
    language: str
    weight: float


Phrases = list[list[Phrase]]
# Given an English word or phrase, its synonyms with a similarity each.
Thesaurus = Callable[[str], Mapping[str, float]]


def phrases_of(
    source: Ontology, target: Ontology, thesaurus: Thesaurus | None = None
) -> tuple[Phrases, Phrases]:
    """The phrases of each entity of either side, the best first."""
    left, right = ([_phrases(entity) for entity in side.entities] for side in (source, target))
    left_words, right_words = vocabulary(left), vocabulary(right)
    known = left_words | right_words
    left, right = (
        _split_compounds(left, _compounds(left_words, right, known), right_words),
        _split_compounds(right, _compounds(right_words, left, known), left_words),
    )
    if thesaurus:
        left = _paraphrase(left, source, right, thesaurus)
    return _spell_out(left, _acronyms(source), right), _spell_out(right, _acronyms(target), left)


def vocabulary(phrases: Phrases) -> set[str]:
    """Every word of one side."""
    return {word for names in phrases for phrase in names for word in phrase.words}


def _phrases(entity: Entity) -> list[Phrase]:
    best: dict[tuple[Words, str], Phrase] = {}
    for name in entity.names[:_MAX_NAMES]:
        for text, share in ((name.text, 1), (_QUALIFIER.sub("", name.text), VARIANT_WEIGHT)):
            if words := name_words(text, entity.kind <= Kind.PROPERTY):
                phrase = Phrase(words, name.language, name.weight * share)
                best.setdefault((words, name.language), phrase)
    return list(best.values())


def _compounds(ours: set[str], theirs: Phrases, known: set[str]) -> dict[str, Words]:
    """The parts of each word that the other side writes apart, or lacks but has a part of."""
    their_words = vocabulary(theirs)
    unshared = (word for word in ours - their_words if len(word) <= _LONGEST_COMPOUND)
    found = ((word, _parts(word, known)) for word in unshared)
    compounds = {word: parts for word, parts in found if not their_words.isdisjoint(parts)}
    runs = (run for names in theirs for phrase in names for run in pairwise(phrase.words))
    return compounds | {a + b: (a, b) for a, b in runs if a + b in ours and not a.isdigit()}


def _split_compounds(phrases: Phrases, parts: Mapping[str, Words], theirs: set[str]) -> Phrases:
    """Add "hind limb" beside "hindlimb"."""

    def variants(phrase: Phrase) -> Iterator[Phrase]:
        yield phrase
        if any(word in parts for word in phrase.words):
            words = tuple(part for word in phrase.words for part in parts.get(word, (word,)))
            whole = theirs.issuperset(words)
            yield phrase._replace(
                words=words, weight=phrase.weight * (1 if whole else VARIANT_WEIGHT)
            )

    return [[variant for phrase in names for variant in variants(phrase)] for names in phrases]


def _parts(word: str, known: Container[str], most: int = 3) -> Words:
    """`word` as at most `most` known words, the first as long as can be; empty if it is none."""
    for cut in range(len(word) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
        first, rest = normalised(word[:cut]), word[cut:]
        if first in known:
            if rest in known:
                return first, rest
            if most > 2 and (others := _parts(rest, known, most - 1)):
                return first, *others
    return ()


def _paraphrase(
    phrases: Phrases, ontology: Ontology, theirs: Phrases, thesaurus: Thesaurus
) -> Phrases:
    """Add the names of the other side that are synonyms of a whole label, one being a phrase."""
    their_names = {phrase.words for names in theirs for phrase in names}

    def variants(entity: Entity) -> Iterator[Phrase]:
        label = " ".join(content_words(entity.label))
        for synonym, similarity in thesaurus(label).items():
            if " " in label + synonym and (words := name_words(synonym)) in their_names:
                yield Phrase(words, "", similarity * VARIANT_WEIGHT)

    return [[*names, *variants(e)] for names, e in zip(phrases, ontology.entities, strict=True)]


def _acronyms(ontology: Ontology) -> set[str]:
    """The short words that are written in capitals."""
    texts = (name.text for entity in ontology.entities for name in entity.names)
    words = (word for text in texts if not text[1:].islower() for word in split(text))
    return {word.casefold() for word in words if word.isupper() and len(word) in _ACRONYM_LENGTHS}


def _spell_out(phrases: Phrases, acronyms: set[str], theirs: Phrases) -> Phrases:
    """Add a variant for each run of words on the other side that has an acronym as initials."""
    expansions = _expansions(acronyms, theirs)
    their_names = {frozenset(phrase.words) for names in theirs for phrase in names}

    def variants(phrase: Phrase) -> Iterator[Phrase]:
        for at, word in enumerate(phrase.words):
            for run in expansions.get(word, ()):
                words = phrase.words[:at] + run + phrase.words[at + 1 :]
                # Two letters alone could stand for anything.
                if frozenset(words) in their_names and len(words) > 2:
                    yield Phrase(words, phrase.language, phrase.weight * VARIANT_WEIGHT)

    return [names + [new for phrase in names for new in variants(phrase)] for names in phrases]


def _expansions(acronyms: set[str], phrases: Phrases) -> Mapping[str, Sequence[Words]]:
    """The runs of words that each acronym may stand for, unless too many of them fit."""
    runs: dict[str, Counter[Words]] = defaultdict(Counter)
    for words in (phrase.words for names in phrases if acronyms for phrase in names):
        initials = "".join(word[0] for word in words)
        for length in _ACRONYM_LENGTHS:
            for start in range(len(words) - length + 1):
                if (acronym := initials[start : start + length]) in acronyms:
                    runs[acronym][words[start : start + length]] += 1
    return {
        acronym: [run for run, count in found.items() if count * _MAX_EXPANSIONS >= found.total()]
        for acronym, found in runs.items()
    }
