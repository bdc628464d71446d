"""From a name to its words. The only word lists are English function words and numerals."""

import re
import unicodedata
from functools import lru_cache

Words = tuple[str, ...]

FUNCTION_WORDS = frozenset(
    ["a", "an", "the", "of", "for", "to", "in", "on", "at", "and", "or", "has", "have", "is", "was"]
)
_PREPOSITIONS = frozenset(["of", "for", "to", "in", "on", "at", "by", "with", "from"])
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii"
_NUMERALS = {
    word: str(number)
    for series in (_ORDINALS, _ROMAN)
    for number, word in enumerate(series.split(), 1)
}
_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_NOISE = re.compile(r"[\u0300-\u036f]|['’]s\b|(?<=\d)(?:st|nd|rd|th)\b")
# Anything but spaces and punctuation is a letter, so that vowel signs stay inside their word.
_WORD = re.compile(r"\d+|[^\s\d!-/:-@\[-`{-\xbf\u2000-\u206f\u3000-\u303f]+")
_MAX_CHARACTERS = 300


def split(text: str) -> list[str]:
    """The words of a text or an identifier, without accents and in their own case."""
    plain = _NOISE.sub("", unicodedata.normalize("NFKD", text))
    return _WORD.findall(_CASE_CHANGE.sub(" ", plain))


def spelling(name: str) -> str:
    """A name in lower case, with one space between words."""
    return " ".join(split(name[:_MAX_CHARACTERS])).casefold()


def content_words(text: str) -> Words:
    """The normalised words of a text, without function words."""
    words = (word.casefold() for word in split(text))
    return tuple(normalised(word) for word in words if word not in FUNCTION_WORDS)


def name_words(name: str, is_property: bool = False) -> Words:
    """The normalised words of a name, with its head noun last.

    "Neck of the femur" becomes (femur, neck). A final "a" is a letter, as in "vitamin A".
    A leading preposition is part of a thing's name, as in "in vitro", but not of a property's.
    There a final "of" counts, since it turns "has part" into its inverse.
    """
    words = spelling(name).split()
    cut = next((at for at, word in enumerate(words) if at and word in _PREPOSITIONS), 0)
    kept = [word for word in words[cut:] + words[:cut] if word not in FUNCTION_WORDS]
    if kept and not is_property and words[0] in _PREPOSITIONS & FUNCTION_WORDS:
        kept.insert(0, words[0])
    if kept and (words[-1] == "a" or (is_property and words[-1] == "of")):
        kept.insert(-1, words[-1])
    ordered = sorted(map(normalised, kept or words), key=lambda word: not word.isdigit())
    return tuple(ordered)


@lru_cache(maxsize=1 << 16)
def normalised(word: str) -> str:
    """A numeral as digits, and a plural as its singular (the S stemmer of Harman, 1991)."""
    if word in _NUMERALS:
        return _NUMERALS[word]
    if len(word) <= 3 or not word.endswith("s") or word.endswith(("ss", "us", "is")):
        return word
    if word.endswith("ies"):
        return word[:-3] + "y"
    return word[:-2] if word.endswith(("sses", "ches", "shes", "xes")) else word[:-1]


def ngrams(text: str, size: int = 3) -> list[str]:
    """The substrings of length `size`, after padding both ends with `size - 1` blanks."""
    padded = " " * (size - 1) + text + " " * (size - 1)
    return [padded[start : start + size] for start in range(len(padded) - size + 1) if text]
