"""Bookmark exports: the Netscape HTML of browsers, Delicious and Shaarli, and Delicious XML."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from html.parser import HTMLParser

from pyoxigraph import Literal, NamedNode, Quad

from sparqlfolk.readers import limits
from sparqlfolk.readers.document import Document
from sparqlfolk.readers.statements import TYPE, Statements, clean
from sparqlfolk.readers.tag_lists import chosen_separator, split_tags
from sparqlfolk.readers.times import UNREADABLE, parse_time
from sparqlfolk.terms import iri

_NOTE, _PRIVATE = iri("muto:note"), iri("muto:PrivateTagging")
# Browsers write "&" in a URL as it is, and Python would read "&region=" as "®ion=".
_BARE_AMPERSAND = re.compile(r"&(?!#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|\w{1,32};)")
_BROWSER_FOLDERS = {"personal_toolbar_folder", "unfiled_bookmarks_folder"}


@dataclass
class _Bookmark:
    line: int
    attributes: dict[str, str]
    folders: list[str]
    is_xml: bool
    title: list[str] = field(default_factory=list)
    note: list[str] = field(default_factory=list)

    def value(self, *names: str) -> str:
        return next((clean(self.attributes[n]) for n in names if n in self.attributes), "")


def batches(document: Document) -> Iterator[list[Quad]]:
    """One post for each bookmark. If no bookmark has tags, the folders' names stand in."""
    has_tags = any(bookmark.value("tags", "tag") for bookmark in _Parser(document).bookmarks())
    if not has_tags:
        document.note("No bookmark has tags, so the names of its folders are its tags.")
    out = Statements(document)
    user = out.owner()
    write = partial(_write, document, out, user, has_tags)
    return out.batches(map(write, _Parser(document).bookmarks()))


def _write(
    document: Document, out: Statements, user: NamedNode, has_tags: bool, bookmark: _Bookmark
) -> None:
    url = bookmark.value("href")
    if not url or url.lower().startswith(("place:", "javascript:", "data:")):
        document.skipped("a bookmark that names no page", bookmark.line)
        return
    document.report.rows += 1
    separator = chosen_separator(document) or (" " if bookmark.is_xml else ",")
    tags = split_tags(document, bookmark.value("tags", "tag"), separator, bookmark.line)
    written = bookmark.value("add_date", "time_added", "time")
    time = parse_time(written) if written not in ("", "0") else None
    if time is None and written not in ("", "0"):
        document.skipped(UNREADABLE, bookmark.line)
    resource = out.node("resource", url, is_id=True)
    nodes = [out.node("tag", tag) for tag in (tags if has_tags else bookmark.folders)]
    post = out.post(user, resource, nodes, time)
    if title := " ".join(clean("".join(bookmark.title)).split()):
        out.label("resource", resource, title)
    if note := clean("".join(bookmark.note).replace("\r\n", "\n").replace("\r", "\n")):
        out.add(post, _NOTE, Literal(note))
    if bookmark.value("private") in ("1", "yes", "true") or bookmark.value("shared") == "no":
        out.add(post, TYPE, _PRIVATE)


class _Parser(HTMLParser):
    """The format closes few of its elements, so a bookmark ends where the next thing starts."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._finished: list[_Bookmark] = []
        self._bookmark: _Bookmark | None = None
        self._folders: list[str] = []
        self._heading: list[str] = []
        self._text: list[str] | None = None
        self._text_length = 0

    def bookmarks(self) -> Iterator[_Bookmark]:
        held = ""
        for piece in self._document.texts():
            # An entity may be cut in two.
            text = held + piece
            cut = text.find("&", max(len(text) - 40, 0))
            text, held = (text, "") if cut < 0 else (text[:cut], text[cut:])
            self._feed(text)
            yield from self._finished
            self._finished.clear()
        self._feed(held + " " * 40)
        if self.rawdata.startswith("<"):
            raise self._document.error("the file ends inside a tag or comment", self.getpos()[0])
        self._finish()
        yield from self._finished

    def _feed(self, text: str) -> None:
        try:
            self.feed(_BARE_AMPERSAND.sub("&amp;", text))
        except AssertionError:
            raise self._document.error("the HTML is malformed", self.getpos()[0]) from None
        if max(len(self.rawdata), self._text_length) > limits.FIELD_BYTES:
            raise self._document.past_limit(limits.TOO_LONG, self.getpos()[0])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        in_note = self._bookmark is not None and self._text is self._bookmark.note
        if tag == "post" or (tag == "a" and not in_note):
            self._start_bookmark(attributes, is_xml=tag == "post")
        elif tag == "dd" and self._bookmark:
            self._text = self._bookmark.note
        elif tag == "br":
            self.handle_data("\n")
        elif tag in ("dt", "dl", "h3", "hr"):
            self._finish()
            if tag == "dl":
                self._open_folder()
            elif tag == "h3":
                self._heading = []
                self._text = self._heading if _BROWSER_FOLDERS.isdisjoint(attributes) else None

    def handle_endtag(self, tag: str) -> None:
        if tag == "dl":
            self._finish()
            del self._folders[-1:]
        elif tag == "h3" or (tag == "a" and self._bookmark and self._text is self._bookmark.title):
            self._text = None

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)
            self._text_length += len(data)

    def _start_bookmark(self, attributes: dict[str, str], is_xml: bool) -> None:
        self._finish()
        folders = list(filter(None, self._folders))
        self._bookmark = bookmark = _Bookmark(self.getpos()[0], attributes, folders, is_xml)
        bookmark.note.append(bookmark.value("extended" if is_xml else "description"))
        if is_xml:
            bookmark.title.append(bookmark.value("description"))
        self._text = bookmark.title

    def _open_folder(self) -> None:
        if len(self._folders) == limits.NESTING:
            raise self._document.past_limit(limits.TOO_DEEP, self.getpos()[0])
        self._folders.append(clean("".join(self._heading)))
        self._heading = []

    def _finish(self) -> None:
        if self._bookmark:
            self._finished.append(self._bookmark)
        self._bookmark, self._text, self._text_length = None, None, 0
