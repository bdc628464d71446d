"""Telling a file's format. Content decides; the extension only breaks ties."""

import re
import zipfile
from pathlib import Path

from sparqlfolk.readers.decoding import preview
from sparqlfolk.readers.document import CHUNK_BYTES, Document
from sparqlfolk.readers.options import RDF_FORMATS, format_named

TURTLE_FAMILY = ("ttl", "trig", "nt", "nq", "n3")

_COMMENTS = re.compile(r"(?:\s|#[^\r\n]*+)*+")
_BOOKMARKS = re.compile(
    r"<!DOCTYPE\s+NETSCAPE-Bookmark|<DT>\s*<A\s[^>]*?HREF|<posts[\s>][^<]*<post\s"
    r"|<title>Pocket Export<",
    re.IGNORECASE,
)
_HTML = re.compile(r"<!DOCTYPE\s+html|<html[\s>]", re.IGNORECASE)
_XML = re.compile(r"<\?xml|<!DOCTYPE|<!--|<[\w.:-]+\s[^<>]*?xmlns|<rdf:RDF[\s>]")
_STARTS_WITH_IRI = re.compile(r"<\w+:[^<>\s]*>\s*<")
_JSON = re.compile(r"""[\[\s]*+\{\s*+["}]|\[\s*+[\["]|\[\s*+\]\s*+\Z""")
_JSON_LD = re.compile(r'"@(?:context|id|graph|type|value)"\s*:')
_TURTLE = re.compile(
    r"""@prefix\s|@base\s*<|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base|graph)\s*<|@?(?i:version)\s+["']\d
      | (?:<[^<>\r\n]*>|_:[\w.-]+) \s* (?:<|a\s|\{|\s[\w-]*:\w) | <<
      | [\[({]\s*(?:\]\s*)?(?:<|a\s|_:)""",
    re.VERBOSE,
)
_BIBTEX = re.compile(r"^[ \t]*@[A-Za-z]+\s*[{(]\s*[^\s,={}]*\s*[,=]", re.MULTILINE)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")


def format_by_extension(filename: str) -> str | None:
    """The format that a file's name claims."""
    return format_named(Path(filename).suffix)


def detect_format(document: Document) -> str:
    """One of `options.FORMATS`."""
    if document.options.format is not None:
        return format_named(document.options.format) or ""
    return _binary_format(document) or _text_format(document)


def _binary_format(document: Document) -> str | None:
    head = document.head(8)
    if head.startswith(b"PAR1") and not head[4:].isalnum():
        return "parquet"
    if head.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(document.path) as archive:
            if any(name.startswith("xl/") for name in archive.namelist()):
                return "xlsx"
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise document.unknown(
            "this office file is not an xlsx workbook, or has a password. Save it as xlsx or CSV"
        )
    return None


def _text_format(document: Document) -> str:
    text = preview(document).lstrip()
    claimed = format_by_extension(document.filename)
    if not text and claimed not in TURTLE_FAMILY and document.path.stat().st_size < CHUNK_BYTES:
        raise document.unknown("the file is empty")
    if len(_BINARY.findall(text)) * 50 > len(text):
        raise document.unknown("this is binary data of an unknown kind. See --format")
    if text.startswith("<"):
        if _BOOKMARKS.search(text) and "<rdf:RDF" not in text and not _STARTS_WITH_IRI.match(text):
            return "bookmarks"
        if _HTML.match(text):
            raise document.unknown("this is a web page, not RDF or a bookmark export")
        if _XML.match(text):
            return "rdf"
    if _JSON.match(text):
        return "jsonld" if claimed == "jsonld" or _JSON_LD.search(text) else "json"
    code = _COMMENTS.sub("", text, count=1)
    if _TURTLE.match(code):
        return claimed if claimed in TURTLE_FAMILY else "trig"
    if _BIBTEX.search(text) and (claimed == "bibtex" or text.startswith(("@", "%"))):
        return "bibtex"
    if claimed in (*RDF_FORMATS, "json", "bibtex") and not _has_columns(code):
        return claimed
    return "tsv" if claimed == "tsv" else "csv"


def _has_columns(text: str) -> bool:
    """Whether the text starts like a header: short names with a separator between them."""
    return re.match(r'"?\w[\w ]*"?(?:[,;\t|] *"?\w[\w ]*"?)+ *[\r\n]', text) is not None
