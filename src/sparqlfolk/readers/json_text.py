"""JSON too large for memory: a scanner that decodes one value at a time, and a nesting check."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from sparqlfolk.readers import limits
from sparqlfolk.readers.decoding import line_at
from sparqlfolk.readers.document import Document

_SPACE = re.compile(r"\s*")
# Numbers stay as they are written, since a tag may be 1e5 and an id may have thirty digits.
_DECODER = json.JSONDecoder(
    parse_float=str, parse_int=str, parse_constant=lambda _: None, strict=False
)
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_STEP = np.zeros(256, np.int8)
_STEP[list(b"[{")], _STEP[list(b"]}")] = 1, -1


def check_nesting(document: Document) -> None:
    """Refuse deep JSON before a recursive parser sees it."""
    depth = in_string = offset = 0
    held = b""
    for chunk in document.chunks():
        text = (held + chunk).replace(b"\\\\", b"").replace(b'\\"', b"")
        held = b"\\" if text.endswith(b"\\") else b""
        marks = np.frombuffer(text.translate(None, _NOT_STRUCTURE), np.uint8)
        if len(marks):
            inside = (np.cumsum(marks == ord('"')) + in_string) % 2
            depths = depth + np.cumsum(_STEP[marks] * (1 - inside))
            if depths.max() > limits.NESTING:
                raise document.past_limit(
                    limits.TOO_DEEP, f"line {line_at(document, offset)} or later"
                )
            depth, in_string = depths[-1], inside[-1]
        offset += len(chunk)


class JsonScanner:
    """A position in a JSON file. The caller steps into large containers and decodes the rest."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._pieces = document.texts()
        self._text = ""
        self._at = 0
        self._counted = 0
        self._line = 1

    @property
    def line(self) -> int:
        """The line of the position."""
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def peek(self) -> str:
        """The next character that is not space; empty at the end."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._at = space.end() if space else self._at
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def take(self, mark: str) -> bool:
        """Step over `mark`, if it comes next."""
        found = self.peek() == mark
        self._at += found
        return found

    def value(self) -> Any:
        """Decode the next value."""
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                is_cut = error.pos > len(self._text) - 16 or error.msg.startswith("Unterminated")
                if is_cut and self._read_more():
                    continue
                self._at = max(error.pos, self._at)
                raise self._malformed(error.msg.removesuffix(" at").lower()) from None
            # A number may go on in the next piece.
            length = end - self._at
            if end < len(self._text) - 2 or not self._read_more():
                self._at += length
                return value

    def items(self) -> Iterator[None]:
        """Stop before each item of the array that comes next; the caller must consume it."""
        return self._parts("[", "]")

    def members(self) -> Iterator[str]:
        """Stop before each value of the object that comes next, and give its key."""
        for _ in self._parts("{", "}"):
            key = self.value()
            if not isinstance(key, str) or not self.take(":"):
                raise self._malformed('expecting a name and ":"')
            yield key

    def _parts(self, opening: str, closing: str) -> Iterator[None]:
        self.take(opening)
        while not self.take(closing):
            yield
            if not self.take(",") and self.peek() != closing:
                raise self._malformed(f'expecting "," or "{closing}"')

    def _read_more(self) -> bool:
        """Double the text ahead, so that decoding a long value again and again stays linear."""
        ahead = len(self._text) - self._at
        if ahead > limits.FIELD_BYTES:
            raise self._document.past_limit(limits.TOO_LONG, self.line)
        pieces, size = [], 0
        for piece in self._pieces:
            pieces.append(piece)
            size += len(piece)
            if size >= min(ahead, limits.FIELD_BYTES - ahead):
                break
        if size:
            self._line = self.line
            self._text, self._at, self._counted = self._text[self._at :] + "".join(pieces), 0, 0
        return size > 0

    def _malformed(self, problem: str) -> Exception:
        before, ahead = self._text[: self._at].rstrip(), self._text[self._at :]
        if ahead.startswith(("//", "/*", "#")):
            problem = "it allows no comments"
        elif ahead.startswith("```"):
            problem = "the code fence ``` is not part of it"
        elif before.endswith(",") and ahead.startswith(("]", "}")):
            problem = "it allows no comma after the last item"
        return self._document.error(f"the JSON is malformed: {problem}", self.line)
