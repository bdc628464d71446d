"""Turtle, TriG, N-Triples, N-Quads and N3.

A file that Oxigraph refuses is mended token by token, on the same lines, and then parsed as
strictly as any other. So errors keep their line, and nothing invalid reaches the store.
"""

import mmap
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from pyoxigraph import Quad

from sparqlfolk.readers import limits
from sparqlfolk.readers.decoding import line_at
from sparqlfolk.readers.document import CHUNK_BYTES, Document
from sparqlfolk.readers.iris import is_absolute, mend_iri, mend_language, resolve
from sparqlfolk.readers.options import RDF_FORMATS
from sparqlfolk.readers.rdf import flaws
from sparqlfolk.readers.rdf.blank_nodes import with_stable_blank_nodes
from sparqlfolk.readers.rdf.parsing import first_that_parses, parse_chunks

_TOKEN = re.compile(
    rb"""
      (?P<open> <<(?!\() | [(\[] ) | <<(?=\() | (?P<close> \)>> | >> | [)\]] )
    | (?P<base> (?:@base|(?<![\w:.-])(?i:base)) \s*+ )? <(?!=) (?P<iri> [^<>\r\n]*+ ) >
    | (?P<string> \"\"\" (?:[^"\\]++|\\.|"(?!""))*+ \"\"\" | " (?:[^"\\\r\n]++|\\.)*+ "
                | '''    (?:[^'\\]++|\\.|'(?!''))*+ '''    | ' (?:[^'\\\r\n]++|\\.)*+ ' )
      (?: @(?P<language> [\w-]*+ ) | (?P<untagged> \^\^
          (?:rdf:langString\b|<http://www\.w3\.org/1999/02/22-rdf-syntax-ns\#langString>) ) )?
    | \#[^\r\n]*+ | \\. | ["'][^\r\n]*+
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U(000[0-9A-Fa-f]{5})")
_SURROGATES = re.compile(rb"\\\\|\\u([dD][89abAB][0-9a-fA-F]{2})\\u([dD][c-fC-F][0-9a-fA-F]{2})")
_NOT_A_SIGN = bytes(set(range(256)) - set(b"[]()_{~"))


def batches(document: Document) -> Iterator[list[Quad]]:
    """The file's quads. Its extension may be wrong, so the other dialects are tried too."""
    first = document.report.format
    others = [] if document.options.format else [d for d in ("trig", "nq") if d != first]
    watch = _Watch(document)

    def reading(dialect: str, mended: bool) -> Iterator[Quad]:
        document.report.format = dialect
        if mended:
            return parse_chunks(_Mender(document).chunks(), RDF_FORMATS[dialect], document.base_iri)
        return parse_chunks(watch.chunks(), RDF_FORMATS[dialect])

    def readings() -> Iterator[partial[Iterator[Quad]]]:
        yield partial(reading, first, False)
        watch.check_nesting()
        watch.blank_nodes_possible = True
        yield from (partial(reading, dialect, True) for dialect in (first, *others))

    quads = first_that_parses(document, readings())
    return with_stable_blank_nodes(document, quads, lambda: watch.blank_nodes_possible)


@contextmanager
def _mapped(document: Document) -> Iterator[bytes]:
    """The whole file for a regular expression to search, without reading it into memory."""
    with document.path.open("rb") as file:
        size = document.path.stat().st_size
        # The map closes when the last match on it is gone.
        yield mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if size else b""  # type: ignore[misc]


class _Watch:
    """Passes the bytes on, and counts signs in them to spare most files any slower check."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._nesting_checked = False
        self.blank_nodes_possible = False

    def chunks(self) -> Iterator[bytes]:
        unclosed = quoted_triples = 0
        last = b""
        for chunk in self._document.chunks():
            signs = chunk.translate(None, _NOT_A_SIGN)
            opened = signs.count(b"(") + signs.count(b"[")
            unclosed = max(unclosed + opened - signs.count(b")") - signs.count(b"]"), 0)
            quoted_triples += chunk.count(b"<<") + (last + chunk[:1] == b"<<")
            if max(unclosed, quoted_triples) > limits.NESTING or b"(" * limits.NESTING in signs:
                self.check_nesting()
            if opened or quoted_triples or b"{" in signs or b"~" in signs:
                self.blank_nodes_possible = True
            if b"_" in signs and (b"_:" in chunk or chunk.endswith(b"_")):
                self.blank_nodes_possible = True
            last = chunk[-1:]
            yield chunk

    def check_nesting(self) -> None:
        """Oxigraph frees nested triple terms by recursion, which deep ones would crash."""
        if self._nesting_checked:
            return
        self._nesting_checked = True
        depth = 0
        with _mapped(self._document) as text:
            for token in _TOKEN.finditer(text):
                if token.lastgroup == "close":
                    depth = max(depth - 1, 0)
                elif token.lastgroup == "open" and (depth := depth + 1) > limits.NESTING:
                    line = line_at(self._document, token.start())
                    raise self._document.past_limit(limits.TOO_DEEP, line)


class _Mender:
    """Rewrites the tokens that have one reading, and reports each."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._has_base = False
        self._line = 1

    def chunks(self) -> Iterator[bytes]:
        pieces: list[bytes] = []
        copied = sent = 0
        with _mapped(self._document) as text:
            for token in _TOKEN.finditer(text):
                if token["iri"] is None and token["string"] is None:
                    continue
                gap = text[copied : token.start()]
                self._line += gap.count(b"\n")
                pieces += gap, self._string(token) if token["iri"] is None else self._iri(token)
                self._line += token[0].count(b"\n")
                copied = token.end()
                if copied - sent > CHUNK_BYTES:
                    self._document.fraction_read = copied / len(text)
                    yield b"".join(pieces)
                    pieces, sent = [], copied
            yield b"".join(pieces)
            yield from (text[at : at + CHUNK_BYTES] for at in range(copied, len(text), CHUNK_BYTES))

    def _iri(self, token: re.Match[bytes]) -> bytes:
        written = token["iri"].decode()
        if "\\" in written:
            written = _ESCAPE.sub(lambda escape: chr(int(escape[1] or escape[2], 16)), written)
            written = written.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        iri = mend_iri(written)
        if iri != written:
            self._document.repaired(flaws.BAD_IRI, self._line)
        if not self._has_base and not is_absolute(iri):
            self._document.repaired(flaws.relative_iri(self._document), self._line)
            iri = resolve(self._document.base_iri, iri)
        self._has_base |= token["base"] is not None
        return b"%s<%s>" % (token["base"] or b"", iri.encode())

    def _string(self, token: re.Match[bytes]) -> bytes:
        string = _SURROGATES.sub(self._surrogates, token["string"])
        if token["untagged"]:
            self._document.repaired(flaws.NO_LANGUAGE, self._line)
        if token["language"] is None:
            return string
        tag = token["language"].decode()
        direction = tag[-5:] if tag.endswith(("--ltr", "--rtl")) else ""
        written = tag.removesuffix(direction)
        language = mend_language(written)
        if language != written or not written:
            self._document.repaired(flaws.BAD_LANGUAGE, self._line)
        return string + f"@{language}{direction}".encode() if language else string

    def _surrogates(self, match: re.Match[bytes]) -> bytes:
        if match[1] is None:
            return match[0]
        self._document.repaired("a character written as two UTF-16 escapes", self._line)
        return bytes.fromhex((match[1] + match[2]).decode()).decode("utf-16-be").encode()
