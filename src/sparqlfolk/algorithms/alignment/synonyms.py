"""Which words may stand for each other: by their spelling, and as the two ontologies use them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product

from rapidfuzz.distance import OSA, Prefix

from sparqlfolk.algorithms.alignment.phrases import Phrase, Phrases
from sparqlfolk.algorithms.alignment.vectors import Vectors
from sparqlfolk.algorithms.alignment.words import ngrams

Swap = tuple[str, str]
WordPairs = dict[Swap, float]

SPELLING_VARIANT = 0.9
SYNONYM = 0.9
SAME_STEM = 0.75

_SHORTEST_STEM = 4
_STEM_SHARE = 2 / 3
_LETTERS_PER_EDIT = 6
_NEAR_WORDS = 8
_MAX_RIVALS = 4


def spelled_alike(left: set[str], right: set[str], sides: Iterable[Phrases]) -> WordPairs:
    """Spelling variants, and words with a common stem, between two vocabularies.

    Two words that tell entities apart on one side ("afferent" and "efferent") are different
    words, however little their spelling differs.
    """
    ours, theirs = (
        sorted(w for w in words if len(w) >= _SHORTEST_STEM and not w.isdigit())
        for words in (left, right)
    )
    near = Vectors.of(map(ngrams, ours), map(ngrams, theirs)).weighted().nearest(_NEAR_WORDS)
    swaps = [(ours[i], theirs[j]) for i, j in near.tuples() if ours[i] != theirs[j]]
    shared = set(ours) & set(theirs)
    variants = [swap for swap in swaps if _few_edits(*swap) and not shared.issuperset(swap)]
    against = contrasts(variants, sides)
    stems = {swap: SAME_STEM for swap in swaps if _same_stem(*swap)}
    return stems | {swap: SPELLING_VARIANT for swap in variants if not against[swap]}


def _few_edits(one: str, other: str) -> bool:
    """One edit, or two in a long word unless they make another ending; none at the start."""
    allowed = min(1 + (one[-1] == other[-1]), max(len(one), len(other)) // _LETTERS_PER_EDIT)
    return one[0] == other[0] and OSA.distance(one, other, score_cutoff=allowed) <= allowed


def _same_stem(one: str, other: str) -> bool:
    stem = Prefix.similarity(one, other)
    return stem >= _SHORTEST_STEM and 2 * stem >= _STEM_SHARE * (len(one) + len(other))


def learned_synonyms(
    same: Iterable[list[Phrase]], sides: Iterable[Phrases], loose: bool
) -> WordPairs:
    """Words that replace each other in two names of one thing.

    "Stomach serosa" beside "gastric serosa" speaks for stomach = gastric. The same swap between
    the names of two entities of one ontology speaks against it. With `f` for and `a` against,
    the similarity is `SYNONYM * (f + 1) / (f + a + 1.25)`.

    The names are `loose` in a thesaurus, which files near and narrower terms under a concept too.
    There a swap inside longer names must be seen twice.
    """
    swaps = [swap for names in same for swap in set(_swaps(names))]
    support = Counter(swap for swap, _ in swaps)
    whole = {swap for swap, is_whole in swaps if is_whole}
    against = contrasts(support, sides)
    return {
        swap: SYNONYM * (count + 1) / (count + against[swap] + 1.25)
        for swap, count in support.items()
        if count > against[swap] + (loose and swap not in whole)
    }


def _swaps(names: list[Phrase]) -> Iterator[tuple[Swap, bool]]:
    """The one word by which two names in one language differ, and whether it is all of them."""
    bags = {(frozenset(phrase.words), phrase.language) for phrase in names}
    for (first, language), (second, other_language) in combinations(bags, 2):
        if len(first) == len(second) == len(first & second) + 1:
            (one,), (other,) = first - second, second - first
            translated = language and other_language and language != other_language
            if not (translated or one.isdigit() or other.isdigit()):
                yield (min(one, other), max(one, other)), len(first) == 1


def contrasts(swaps: Iterable[Swap], sides: Iterable[Phrases]) -> Counter[Swap]:
    """How often each swap turns one entity's name into another's on the same side."""
    partners = defaultdict(list)
    for one, other in swaps:
        partners[one].append(other)
    return Counter(
        (one, other)
        for named in ({frozenset(names[0].words) for names in side if names} for side in sides)
        for words in named
        for one in words
        for other in partners.get(one, ())
        if words - {one} | {other} in named
    )


def parallel_synonyms(unmatched: Sequence[Phrases], sides: Iterable[Phrases]) -> WordPairs:
    """Words by which several unmatched names of one side differ from those of the other.

    "Used car" and "rented car" beside "used auto" and "rented auto" speak for car = auto, unless
    one side has names that differ by just these two words.
    """
    ours, theirs = map(_frames, unmatched)
    support = Counter(
        (min(one, other), max(one, other))
        for frame in ours.keys() & theirs.keys()
        if len(ours[frame]) * len(theirs[frame]) <= _MAX_RIVALS
        for one, other in product(ours[frame], theirs[frame])
        if one != other
    )
    repeated = [swap for swap, count in support.items() if count > 1]
    against = contrasts(repeated, sides)
    return {s: SYNONYM * support[s] / (support[s] + 0.25) for s in repeated if not against[s]}


def _frames(side: Phrases) -> dict[frozenset[str], set[str]]:
    """For each name with a gap, the words that fill it."""
    frames = defaultdict(set)
    for words in (frozenset(names[0].words) for names in side if names):
        for word in words:
            if len(words) > 1 and not word.isdigit():
                frames[words - {word}].add(word)
    return frames


def learned_fillers(same: Iterable[list[Phrase]], sides: Iterable[Phrases]) -> dict[str, float]:
    """For a word that names of one thing both have and lack, the chance that it says nothing.

    "Femur bone" beside "femur" speaks for it; the same as two entities speaks against it.
    """
    support = Counter(word for names in same for word in _additions(p.words for p in names))
    against = Counter(
        word for side in sides for word in _additions(names[0].words for names in side if names)
    )
    return {word: count / (count + against[word] + 2) for word, count in support.items()}


def _additions(names: Iterable[Iterable[str]]) -> Iterator[str]:
    named = set(map(frozenset, names))
    return (word for words in named for word in words if words - {word} in named)
