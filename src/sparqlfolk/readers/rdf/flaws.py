"""The flaws that every RDF syntax can have, and the mending of terms that show them."""

from pyoxigraph import BaseDirection, Literal, NamedNode

from sparqlfolk.readers.document import Document, quoted
from sparqlfolk.readers.iris import is_absolute, is_iri, mend_iri, mend_language, resolve
from sparqlfolk.terms import PREFIXES

BAD_IRI = "an IRI with spaces or other forbidden characters"
BAD_LANGUAGE = "a malformed language tag"
NO_LANGUAGE = "an rdf:langString without a language"

LANG_STRINGS = (PREFIXES["rdf"] + "langString", PREFIXES["rdf"] + "dirLangString")


def relative_iri(document: Document) -> str:
    """The description of a relative IRI in a file that declares no base."""
    return f"a relative IRI, resolved against <{document.base_iri}>"


def named_node(document: Document, text: str) -> NamedNode:
    """The node for an IRI that may be flawed."""
    if is_iri(text):
        return NamedNode(text)
    iri = mend_iri(text)
    if iri != text:
        document.repaired(BAD_IRI)
    if not is_absolute(iri):
        document.repaired(relative_iri(document))
        iri = resolve(document.base_iri, iri)
    try:
        return NamedNode(iri)
    except ValueError as error:
        raise document.error(f"{quoted(text)} is not an IRI: {error}") from None


def literal(
    document: Document,
    value: str,
    language: str | None,
    datatype: str | None,
    direction: BaseDirection | None = None,
) -> Literal:
    """The literal for parts that may be flawed."""
    if language is not None:
        mended = mend_language(language)
        if mended != language:
            document.repaired(BAD_LANGUAGE)
        return Literal(value, language=mended, direction=direction) if mended else Literal(value)
    if datatype in LANG_STRINGS:
        document.repaired(NO_LANGUAGE)
    elif datatype is not None:
        return Literal(value, datatype=named_node(document, datatype))
    return Literal(value)
