"""SPARQL text to tokens. Any text can be split; whether it is valid is for the parser to say."""

import re
from enum import Enum
from string import ascii_letters, digits
from typing import NamedTuple

from sparqlfolk.errors import LimitError

MAX_NESTING = 200
"""Oxigraph's parser is recursive, and a few thousand levels crash the process."""


class Kind(Enum):
    IRI = "iri"
    STRING = "string"
    VARIABLE = "variable"
    BLANK = "blank"
    NAME = "name"
    LANGUAGE = "language"
    NUMBER = "number"
    WORD = "word"
    SIGN = "sign"


class Token(NamedTuple):
    kind: Kind
    text: str
    """As typed, except that a keyword is in upper case."""
    start: int
    end: int
    depth: int
    """How many brackets are open around it. A bracket stands outside itself."""
    in_expression: bool
    """Whether it is in an expression or a list of result variables, rather than in a pattern."""


OPENING = frozenset({"{", "(", "[", "<<", "{|"})
CLOSING = frozenset({"}", ")", "]", ">>", "|}"})


def _letter_or(others: str) -> str:
    """A character class. Listing what it lacks compiles many times as fast as a wide range."""
    lacking = (c for c in map(chr, range(0xC0)) if c not in ascii_letters + others)
    return f"[^{''.join(map(re.escape, lacking))}]"


_LETTER, _INNER, _INNER_OR_DASH = map(_letter_or, ("", f"{digits}_·", f"{digits}_·-"))
_LOCAL = rf"{_INNER_OR_DASH}|:|%[0-9A-Fa-f]{{2}}|\\[^\s\w]|\\_"
_TOKEN = re.compile(
    rf"""(?:[ \t\r\n]++|\#[^\r\n]*+)*+
    (?: (?P<iri><[^<>"{{}}|^`\x00-\x20]*+>)
      | (?P<string>\"\"\"(?:[^"\\]++|\\.|"(?!""))*+(?:\"\"\"|\Z)
                  |'''(?:[^'\\]++|\\.|'(?!''))*+(?:'''|\Z)
                  |"(?:[^"\\\r\n]++|\\.)*+"?
                  |'(?:[^'\\\r\n]++|\\.)*+'?)
      | (?P<variable>[?$]{_INNER}++)
      | (?P<blank>_:(?:\.*+{_INNER_OR_DASH})++)
      | (?P<name>(?:{_LETTER}(?:\.*+{_INNER_OR_DASH}){{0,255}}+)?:
                 (?:(?!-)(?:{_LOCAL})(?:\.*+(?:{_LOCAL}))*+)?)
      | (?P<language>@[A-Za-z]++(?:--?[A-Za-z0-9]++)*+)
      | (?P<number>[+-]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)[eE][+-]?[0-9]++
                          |[0-9]*+\.[0-9]++|[0-9]++))
      | (?P<word>[A-Za-z][A-Za-z0-9_]*+)
      | (?P<sign><<|>>|\^\^|\{{\||\|\}}|.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_KINDS = {kind.value: kind for kind in Kind}
_STARTS_CLAUSE = frozenset({"SELECT", "BY", "HAVING"})
_TERM_WORDS = frozenset({"A", "TRUE", "FALSE"})


def tokenize(text: str) -> list[Token]:
    """The tokens of `text`, without spaces and comments."""
    tokens: list[Token] = []
    outer: list[bool] = []
    in_expression = False
    position = 0
    while match := _TOKEN.match(text, position):
        group = match.lastgroup or ""
        kind, typed, (start, position) = _KINDS[group], match[group], match.span(group)
        if kind is Kind.IRI and in_expression and outer and _compares(tokens):
            kind, typed, position = Kind.SIGN, "<", start + 1
        elif kind is Kind.WORD:
            typed = typed.upper()
            in_expression = typed in _STARTS_CLAUSE or (in_expression and typed != "VALUES")
        elif typed in CLOSING and outer:
            in_expression = outer.pop()
        tokens.append(Token(kind, typed, start, position, len(outer), in_expression))
        if typed in OPENING:
            if len(outer) == MAX_NESTING:
                raise LimitError(
                    f"The query nests more than {MAX_NESTING} brackets at {place(text, start)}."
                )
            exists = len(tokens) > 1 and tokens[-2].text == "EXISTS"
            outer.append(in_expression and (typed != "{" or exists))
            in_expression = typed == "(" and _opens_expression(tokens)
    return tokens


def _compares(before: list[Token]) -> bool:
    """Whether a "<" after these tokens of an expression is an operator: `FILTER(?a<?b&&?c>1)`."""
    last = before[-1]
    if last.kind is Kind.WORD:
        return last.text in _TERM_WORDS
    return last.kind is not Kind.SIGN or last.text in (")", "}", ">>")


def _opens_expression(tokens: list[Token]) -> bool:
    """Whether the last token, a "(", starts an expression, not a list, path or row of values."""
    before = [token.text for token in tokens[-3:-1]]
    if not before or before[-1] in ("<<", "VALUES"):
        return False
    if tokens[-1].in_expression:
        return True
    if tokens[-2].kind is Kind.WORD:
        return before[-1] not in _TERM_WORDS
    return before[0] == "FILTER"


def closing(tokens: list[Token], opening: int) -> int:
    """The position of the bracket that closes the one at `opening`, or else of the last token."""
    depth = tokens[opening].depth
    inside = range(opening + 1, len(tokens))
    return next((at for at in inside if tokens[at].depth <= depth), len(tokens) - 1)


def place(text: str, offset: int) -> str:
    """For example "line 2, column 7"."""
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"
