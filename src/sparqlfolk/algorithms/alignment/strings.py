"""The two measures on labels of NEPOMUK D5.1, sections 6.2.1 and 6.2.2."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from sparqlfolk.algorithms.alignment.words import FUNCTION_WORDS, ngrams, spelling

_ACRONYM_LENGTHS = range(2, 9)
_MAX_WORDS = 12
_MAX_EXPANSIONS = 20
# Penalty points. A letter that no word has, and a word that gives no letter, cost 1.
_INNER_LETTER = 0.5


def ngram_similarity(one: str, other: str) -> float:
    """Dice's coefficient of the two sets of trigrams, which is 1 for equal strings.

    Case, accents and the way that words are joined do not count.
    """
    ours, theirs = (set(ngrams(spelling(text))) for text in (one, other))
    if not (ours and theirs):
        return float(one == other)
    return 2 * len(ours & theirs) / (len(ours) + len(theirs))


def acronym_similarity(one: str, other: str) -> float:
    """How well either label is an acronym of the other: 1 less the penalty points per letter.

    "RDF" is perfect for "Resource Description Framework", and "RDFS" scores 0.75.
    """
    (letters, words), (other_letters, other_words) = _forms(one), _forms(other)
    return max(_abbreviates(letters, other_words), _abbreviates(other_letters, words))


def acronym_pairs(short: Sequence[str], long: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The positions of each label of `short`, and of those in `long` that have it as initials."""
    by_initials = defaultdict(list)
    for at, label in enumerate(long):
        words = _forms(label)[1]
        for kept in {words, tuple(word for word in words if word not in FUNCTION_WORDS)}:
            by_initials["".join(word[0] for word in kept)].append(at)
    for at, label in enumerate(short):
        if letters := _forms(label)[0]:
            yield from ((at, other) for other in by_initials[letters][:_MAX_EXPANSIONS])


@lru_cache(maxsize=1 << 16)
def _forms(label: str) -> tuple[str, tuple[str, ...]]:
    """A label's letters if it could be an acronym, and its words if it could have one."""
    words = tuple(spelling(label).split())
    letters = "".join(words)
    # "R.D.F." and "IoT" are split into pieces that are no words.
    if len(words) == 1 or all(len(word) <= 2 for word in words):
        return letters if len(letters) in _ACRONYM_LENGTHS else "", ()
    return "", words if len(words) <= _MAX_WORDS else ()


def _abbreviates(letters: str, words: Sequence[str]) -> float:
    """A longest common subsequence, word by word. `points[i]` pays for the first `i` letters."""
    if not (letters and any(word[0] in letters for word in words)):
        return 0.0
    points = [float(count) for count in range(len(letters) + 1)]
    for word in words:
        before, points = points, [each + (word not in FUNCTION_WORDS) for each in points]
        for end in range(1, len(points)):
            taken = (before[start] + _taking(letters[start:end], word) for start in range(end))
            points[end] = min(points[end], points[end - 1] + 1, *taken)
    return max(0.0, 1 - points[-1] / len(letters))


def _taking(letters: str, word: str) -> float:
    """The points for taking `letters` from one word, in their order."""
    rest = iter(word)
    if not all(letter in rest for letter in letters):
        return float("inf")
    return _INNER_LETTER * (len(letters) - 1) + (letters[0] != word[0])
