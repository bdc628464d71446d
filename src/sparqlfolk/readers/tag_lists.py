"""Splitting a value that holds several tags."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice

from sparqlfolk.readers import limits
from sparqlfolk.readers.document import Document, Place
from sparqlfolk.readers.options import separator_named

NO_SEPARATOR = "none"

_ITEM = r"""'([^'\\]*)'|"([^"\\]*)\""""
_PRINTED_LIST = re.compile(rf"\[\s*(?:(?:{_ITEM})\s*,?\s*)*\]")
_ARRAY_ITEM = r'"((?:[^"\\]++|\\.)*+)"|([^{},"]++)'
# How whole columns spell lists: an example, the pattern of a cell, and that of a tag in it.
_NOTATIONS = (
    ("{a,b}", rf"\{{(?:(?:{_ARRAY_ITEM})(?:,|(?=\}})))*+\}}", _ARRAY_ITEM),
    ("<a><b>", r"(?:<[^<>]++>)++", r"<([^<>]+)>"),
    ("#a #b", r"(?:#[^\s#,;|]++\s*+)++", r"(#[^\s#]+)"),
)


class Several(str):
    """A cell that the file itself marks as a list. As text, it is the items joined by commas."""

    items: list[str]

    def __new__(cls, items: list[str]) -> "Several":
        cell = super().__new__(cls, ", ".join(items))
        cell.items = items
        return cell


def chosen_separator(document: Document) -> str | None:
    """The separator that the user named, if any."""
    name = document.options.tag_separator
    return name and separator_named(name)


def commonest_separator(values: Iterable[str]) -> str | None:
    """The one of comma, semicolon and bar that stands in most values."""
    counts = Counter(mark for value in values for mark in ",;|" if mark in value)
    return counts.most_common(1)[0][0] if counts else None


def list_notation(values: Sequence[str]) -> tuple[str, Callable[[str], str]] | None:
    """The notation that all values are in, if any: an example, and what makes a cell a list."""
    for example, cell, tag in _NOTATIONS:
        if values and all(re.fullmatch(cell, value) for value in values):
            return example, partial(_listed, re.compile(cell), re.compile(tag))
    return None


def _listed(cell: re.Pattern[str], tag: re.Pattern[str], value: str) -> str:
    if not cell.fullmatch(value):
        return value
    found = islice(tag.finditer(value), limits.TAGS_IN_A_CELL + 1)
    return Several([re.sub(r'\\(["\\])', r"\1", each[each.lastindex or 0]) for each in found])


def split_tags(document: Document, value: str, separator: str | None, place: Place) -> list[str]:
    """The tags in a value, trimmed, each once."""
    if isinstance(value, Several):
        parts = value.items
    elif separator in (None, NO_SEPARATOR):
        return [value] if value else []
    elif value.startswith("[") and _PRINTED_LIST.fullmatch(value):
        parts = [single or double for single, double in re.findall(_ITEM, value)]
    else:
        parts = value.split(None if separator == " " else separator, limits.TAGS_IN_A_CELL)
    if len(parts) > limits.TAGS_IN_A_CELL:
        problem = f"a value holds more tags than the limit of {limits.TAGS_IN_A_CELL:,}"
        raise document.past_limit(problem, place)
    return list(dict.fromkeys(filter(None, map(str.strip, parts))))
