"""Which predicates, classes and graphs a query can depend on. In doubt, the answer is "any"."""

from collections.abc import Iterable

from sparqlfolk.syntax.lexer import Kind, Token, closing
from sparqlfolk.syntax.text import Sparql
from sparqlfolk.terms import PREFIXES

_TYPE = PREFIXES["rdf"] + "type"
_TERM_WORDS = ("TRUE", "FALSE")


def terms_read(query: Sparql, positions: Iterable[int], trusted: bool = False) -> set[str] | None:
    """The IRIs, among them all predicates and classes, that the tokens match; None is any.

    `rdf:type` is left out where the class is named. In a `trusted` query, a variable predicate
    takes its values from VALUES, and a path that may be empty starts at a bound node.
    """
    listed = _listed_variables(query) if trusted else set()
    terms = set()
    for at in positions:
        token = query.tokens[at]
        if token.in_expression:
            continue
        if token.kind is Kind.VARIABLE:
            if token.text not in listed and _is_predicate(query, at):
                return None
        elif token.text in ("!", "DESCRIBE") or (token.text in ("*", "?") and not trusted):
            return None
        elif (name := query.iri(token)) is not None:
            if name != _TYPE or not _names_class(query, at):
                terms.add(name)
        elif token.kind is Kind.NAME:
            return None
        elif token.text in ("(", "<<", "~", "{|") and not (trusted or _opens_expression(query, at)):
            terms.update(PREFIXES["rdf"] + local for local in ("first", "rest", "reifies"))
    return terms


def graphs_read(query: Sparql, positions: Iterable[int]) -> set[str] | None:
    """The IRIs of the named graphs that the tokens match in; None is any."""
    graphs = set()
    for at in positions:
        if query.word(at) in ("GRAPH", "FROM", "NAMED") and query.word(at + 1) != "NAMED":
            name = query.iri(query.tokens[at + 1])
            if name is None:
                return None
            graphs.add(name)
    return graphs


def pattern_positions(query: Sparql) -> range:
    """The tokens of a query after its prologue and its CONSTRUCT template."""
    first = query.body
    if query.word(first) == "CONSTRUCT" and query.word(first + 1) == "{":
        first = closing(query.tokens, first + 1) + 1
    return range(first, len(query.tokens))


def _is_predicate(query: Sparql, at: int) -> bool:
    if not 0 < at < len(query.tokens) - 1 or _in_values_header(query, at):
        return False
    before, after = query.tokens[at - 1], query.tokens[at + 1]
    follows_subject = _is_term(before) or before.text in (";", "[", "]", ">>", "{|")
    if before.text == ")":
        follows_subject = not query.tokens[at - 2].in_expression
    return follows_subject and (_is_term(after) or after.text in ("[", "(", "<<"))


def _opens_expression(query: Sparql, at: int) -> bool:
    return query.tokens[at + 1].in_expression or query.word(at - 1) == "VALUES"


def _is_term(token: Token) -> bool:
    return token.kind not in (Kind.SIGN, Kind.WORD) or token.text in _TERM_WORDS


def _in_values_header(query: Sparql, at: int) -> bool:
    while at > 0 and query.tokens[at].kind is Kind.VARIABLE:
        at -= 1
    return query.word(at) == "(" and query.word(at - 1) == "VALUES"


def _listed_variables(query: Sparql) -> set[str]:
    return {
        token.text
        for at, token in enumerate(query.tokens)
        if token.kind is Kind.VARIABLE
        and (query.word(at - 1) == "VALUES" or _in_values_header(query, at))
    }


def _names_class(query: Sparql, at: int) -> bool:
    """Whether the `rdf:type` at a position is a plain predicate with one constant object."""
    before, named = query.tokens[at - 1], query.tokens[min(at + 1, len(query.tokens) - 1)]
    return (
        (before.kind is Kind.VARIABLE or before.text in (";", "[", "]"))
        and named.kind in (Kind.IRI, Kind.NAME)
        and query.word(at + 2) != ","
    )
