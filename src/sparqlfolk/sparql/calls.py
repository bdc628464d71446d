"""Reading a `SERVICE folk:NAME { ... }` block, in text that is known to parse."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pyoxigraph import Store

from sparqlfolk.errors import InputError
from sparqlfolk.syntax.lexer import Kind, closing
from sparqlfolk.syntax.text import Sparql
from sparqlfolk.terms import FOLK, PREFIXES, Term

Span = tuple[int, int]
"""The first and the last token of some text."""

_STARTS_ELEMENT = frozenset(
    {"{", "FILTER", "BIND", "VALUES", "OPTIONAL", "MINUS", "GRAPH", "SERVICE", "LATERAL"}
)


class Argument(NamedTuple):
    """One `folk:NAME VALUE` of a call. The value is a term, or the name of a variable."""

    name: str
    value: Term | str
    at: int


@dataclass
class Block:
    """The arguments in a block, and its other patterns."""

    arguments: list[Argument] = field(default_factory=list)
    patterns: list[Span] = field(default_factory=list)


def read_block(query: Sparql, opening: int) -> Block:
    """The block whose brace is at `opening`."""
    block = Block()
    for first, last in _elements(query, opening):
        start = _first_predicate(query, first)
        if start is None:
            block.patterns.append((first, last))
        else:
            block.arguments += _arguments(query, start, last)
    return block


def folk_name(query: Sparql, at: int) -> str | None:
    """The NAME of a token that spells `folk:NAME`."""
    name = query.iri(query.tokens[at]) or ""
    return name.removeprefix(FOLK) if name.startswith(FOLK) else None


def variables_in(query: Sparql, span: Span) -> set[str]:
    tokens = query.tokens[span[0] : span[1] + 1]
    return {token.text[1:] for token in tokens if token.kind is Kind.VARIABLE}


def _elements(query: Sparql, opening: int) -> Iterator[Span]:
    """The parts of a group: each run of triples with one subject, FILTER, OPTIONAL and so on."""
    end = closing(query.tokens, opening)
    if query.word(opening + 1) == "SELECT":
        yield opening, end
        return
    level = query.tokens[opening].depth + 1
    outer = [at for at in range(opening + 1, end) if query.tokens[at].depth == level]
    first = None
    for at in outer:
        word, following = query.word(at), query.word(at + 1)
        if first is None and word == ".":
            continue
        first = at if first is None else first
        if query.word(first) in _STARTS_ELEMENT:
            ends = word == "}" or (word == ")" and query.word(first) != "VALUES")
            ends = ends and following != "UNION"
        else:
            ends = query.tokens[at + 1].depth <= level and following in (".", "}", *_STARTS_ELEMENT)
        if ends:
            yield first, at
            first = None


def _first_predicate(query: Sparql, first: int) -> int | None:
    """Where the arguments start, if these triples say `folk:` things of a blank or a variable."""
    if query.word(first) == "[":
        start = first + 2 if query.word(first + 1) == "]" else first + 1
    elif query.tokens[first].kind in (Kind.BLANK, Kind.VARIABLE):
        start = first + 1
    else:
        return None
    return None if folk_name(query, start) is None else start


def _arguments(query: Sparql, at: int, last: int) -> Iterator[Argument]:
    """Values come in order, whether they are repeated, after commas, or in a list."""
    while at <= last:
        if query.word(at) in (";", "]"):
            at += 1
            continue
        name, predicate = folk_name(query, at), at
        if name is None:
            raise InputError(
                f"At {query.place(at)}: {query.between(at, at)} is no input or output. "
                "Their names start with folk:."
            )
        at += 1
        while at <= last and query.word(at) not in (";", "]"):
            if query.word(at) in (",", "(", ")"):
                at += 1
                continue
            end = _end_of_term(query, at)
            yield Argument(name, _value(query, at, end), predicate)
            at = end + 1


def _end_of_term(query: Sparql, at: int) -> int:
    if query.word(at) in ("<<", "["):
        return closing(query.tokens, at)
    if query.word(at + 1) == "^^":
        return at + 2
    return at + (query.tokens[at + 1].kind is Kind.LANGUAGE)


def _value(query: Sparql, first: int, last: int) -> Term | str:
    if query.tokens[first].kind is Kind.VARIABLE:
        return query.word(first)[1:]
    text = query.between(first, last)
    select = f"{query.prologue}SELECT ?x {{ VALUES ?x {{ {text} }} }}"
    try:
        solutions: Any = Store().query(select, base_iri=query.given_base, prefixes=PREFIXES)
    except SyntaxError:
        raise InputError(
            f"At {query.place(first)}: expected a term or a variable, and found {text}."
        ) from None
    return next(solutions)[0]
