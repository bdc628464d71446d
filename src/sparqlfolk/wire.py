"""What the server and its client agree on, beyond the SPARQL protocols."""

import re

from pyoxigraph import NamedNode

from sparqlfolk.errors import InputError
from sparqlfolk.terms import FOLK, Term, parse_term, written

ERROR_HEADER = "Sparqlfolk-Error"
"""The class in `sparqlfolk.errors` of the error whose message is the body."""
NOTICES_HEADER = "Sparqlfolk-Notices"
"""A JSON array of strings."""
FACTS_HEADER = "Sparqlfolk-Facts"
"""A JSON object of terms as N-Triples writes them."""

CUT_OFF = b'\n"sparqlfolk: this result is cut off. '
"""The start of the last line of a response that failed on its way. The reason follows."""

TOKEN_SETTING = "SPARQLFOLK_TOKEN"

_PEER_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")


def peer_graph(name: str) -> NamedNode:
    """The graph in which a central server keeps what a peer pushes."""
    if not _PEER_NAME.fullmatch(name):
        raise InputError('A peer\'s name is up to 100 ASCII letters, digits, "_", "-" and ".".')
    return NamedNode(f"{FOLK}peer:{name}")


def input_to_json(value: object) -> object:
    """A procedure's input. A term becomes `{"term": "<as N-Triples writes it>"}`."""
    if isinstance(value, list | tuple):
        return list(map(input_to_json, value))
    return {"term": written(value)} if isinstance(value, Term) else value


def input_from_json(value: object) -> object:
    """Undo `input_to_json`."""
    match value:
        case list():
            return list(map(input_from_json, value))
        case {"term": str(text)}:
            try:
                return parse_term(text)
            except (SyntaxError, ValueError):
                raise InputError(f"{text} is not an RDF term.") from None
    return value
