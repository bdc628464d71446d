"""Terms as numbers: sorted tables of texts, and columns of positions in such a table."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyoxigraph import BlankNode, NamedNode, QueryResultsFormat, Store

from sparqlfolk.terms import Term, parse_term

Ints = NDArray[np.integer]

_FEW = 1 / 500
"""Up to this share of a table's size, texts are looked up one by one, not by hashing it all."""


@dataclass(frozen=True)
class Texts:
    """Strings laid end to end, as Arrow has them, so that they can be memory-mapped."""

    data: NDArray[np.uint8]
    offsets: NDArray[np.int64]

    @classmethod
    def of(cls, strings: Any) -> Self:
        """From a list or an Arrow array of strings, in their order."""
        if isinstance(strings, pa.ChunkedArray):
            strings = strings.cast(pa.large_string()).combine_chunks()
        elif isinstance(strings, pa.Array):
            strings = strings.cast(pa.large_string())
        else:
            strings = pa.array(strings, pa.large_string())
        if not len(strings):
            return cls(np.zeros(0, np.uint8), np.zeros(1, np.int64))
        _, offsets, data = strings.buffers()
        ends = np.frombuffer(offsets, np.int64)[strings.offset :][: len(strings) + 1]
        return cls(np.frombuffer(data or b"", np.uint8)[ends[0] : ends[-1]], ends - ends[0])

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def text(self, at: int) -> str:
        return self._bytes(at).decode()

    def arrow(self) -> Any:
        """The strings as an Arrow array, without a copy."""
        buffers = pa.py_buffer(self.offsets), pa.py_buffer(self.data)
        return pa.LargeStringArray.from_buffers(len(self), *buffers)

    def _bytes(self, at: int) -> bytes:
        return self.data[self.offsets[at] : self.offsets[at + 1]].tobytes()


class SortedTexts(Texts):
    """Distinct strings in order, so that equal data gives equal numbers."""

    @classmethod
    def number(cls, strings: Any) -> tuple[Self, Ints]:
        """The table of an Arrow array's distinct strings, and the position of each; null is -1."""
        if isinstance(strings, pa.ChunkedArray):
            strings = strings.cast(pa.large_string()).combine_chunks()
        encoded = strings.dictionary_encode()
        order = pc.sort_indices(encoded.dictionary).to_numpy()
        position = np.full(len(order) + 1, -1, np.int32)
        position[order] = np.arange(len(order))
        return cls.of(encoded.dictionary.take(order)), position[codes_of(encoded)]

    @classmethod
    def union(cls, tables: Sequence[Self]) -> tuple[Self, list[Ints]]:
        """One table for several, and for each of them the new positions of its strings."""
        largest = max(tables, key=len)
        if sum(map(len, tables)) - len(largest) <= len(largest) * _FEW:
            others = [table for table in tables if table is not largest]
            merged, moved = largest._extended(others)
            return merged, [moved if t is largest else merged.positions(t) for t in tables]
        merged, positions = cls.number(pa.concat_arrays([table.arrow() for table in tables]))
        return merged, np.split(positions, np.cumsum([len(table) for table in tables[:-1]]))

    def position(self, text: str) -> int:
        """Where a string is, or -1."""
        wanted = text.encode(errors="replace")
        at = self._place(wanted)
        return at if at < len(self) and self._bytes(at) == wanted else -1

    def positions(self, other: Texts) -> Ints:
        """Where each string of `other` is, or -1."""
        if len(other) <= len(self) * _FEW:
            return np.array([self.position(text) for text in other.arrow().to_pylist()], np.int32)
        return pc.index_in(other.arrow(), self.arrow()).fill_null(-1).to_numpy()

    def take(self, positions: Ints) -> Self:
        """The table of the strings at some rising positions."""
        return type(self).of(self.arrow().take(positions))

    def _place(self, wanted: bytes) -> int:
        return bisect_left(range(len(self)), wanted, key=self._bytes)

    def _extended(self, others: Sequence[Self]) -> tuple[Self, Ints]:
        """This table with a few more strings, and where its own went, without sorting again."""
        texts = {text for table in others for text in table.arrow().to_pylist()}
        new = sorted(text.encode() for text in texts if self.position(text) < 0)
        own = np.arange(len(self), dtype=np.int32)
        if not new:
            return self, own
        places = np.array([self._place(text) for text in new])
        sizes = [len(text) for text in new]
        inserted = np.frombuffer(b"".join(new), np.uint8)
        data = np.insert(self.data, np.repeat(self.offsets[places], sizes), inserted)
        offsets = np.cumsum(np.insert(np.diff(self.offsets, prepend=0), places + 1, sizes))
        shift = np.cumsum(np.bincount(places, minlength=len(self) + 1), dtype=np.int32)
        return type(self)(data, offsets), own + shift[:-1]


class Terms(SortedTexts):
    """Distinct RDF terms, each as the TSV results format writes it."""

    @classmethod
    def from_terms(cls, terms: Iterable[Term]) -> Self:
        return cls.of(sorted({cell(term) for term in terms}))

    def __getitem__(self, at: int) -> Term:
        return parse_term(self.text(at))

    def __iter__(self) -> Iterator[Term]:
        return map(parse_term, self.arrow().to_pylist())

    def find(self, term: Term) -> int:
        """The number of a term, or -1."""
        return self.position(cell(term))

    def are_iris(self) -> NDArray[np.bool_]:
        starts = self.offsets[:-1]
        first, second = self.data[starts], self.data[np.minimum(starts + 1, len(self.data) - 1)]
        return (first == ord("<")) & (second != ord("<"))

    def are_nodes(self) -> NDArray[np.bool_]:
        """Which terms are IRIs or blank nodes."""
        return self.are_iris() | (self.data[self.offsets[:-1]] == ord("_"))


@dataclass(frozen=True)
class Column:
    """Each row's term, as its number in `terms`; -1 where the row has none."""

    terms: Terms
    codes: Ints

    def __len__(self) -> int:
        return len(self.codes)

    def rows(self, chosen: Ints | NDArray[np.bool_]) -> "Column":
        """Some rows, with only the terms that they use."""
        codes = self.codes[chosen]
        used = np.zeros(len(self.terms) + 1, np.bool_)
        used[codes] = True
        if used[:-1].all():
            return Column(self.terms, codes)
        renumbered = np.cumsum(used, dtype=np.int32) - 1
        return Column(self.terms.take(np.flatnonzero(used[:-1])), recode(codes, renumbered[:-1]))

    def among(self, terms: Iterable[Term]) -> NDArray[np.bool_]:
        """Which rows hold one of these terms."""
        wanted = np.zeros(len(self.terms) + 1, np.bool_)
        wanted[[at for term in terms if (at := self.terms.find(term)) >= 0]] = True
        return wanted[self.codes]


def shared(*columns: Column) -> tuple[Terms, list[Ints]]:
    """One table for several columns, and the codes of each in it."""
    terms, positions = Terms.union([column.terms for column in columns])
    return terms, [recode(c.codes, moved) for c, moved in zip(columns, positions, strict=True)]


def stacked(*columns: Column) -> Column:
    """The rows of several columns, one after the other."""
    terms, codes = shared(*columns)
    return Column(terms, np.concatenate(codes))


def join(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """All pairs of positions at which two arrays hold the same number."""
    order = np.argsort(right, kind="stable")
    first = np.searchsorted(right[order], left)
    counts = np.searchsorted(right[order], left, side="right") - first
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.repeat(np.arange(len(left)), counts), order[np.repeat(first, counts) + within]


def recode(codes: Ints, mapping: NDArray[Any], missing: float = -1) -> NDArray[Any]:
    """`mapping[codes]`, with `missing` where a code is -1."""
    return np.append(mapping, np.array(missing, mapping.dtype))[codes]


def codes_of(encoded: Any) -> Ints:
    """The indices of an Arrow dictionary array, with -1 for null."""
    return encoded.indices.fill_null(-1).to_numpy()


def cell(term: Term) -> str:
    """A term as it stands in a table. A literal takes the form that the store would give it."""
    if isinstance(term, NamedNode | BlankNode):
        return str(term)
    given: Any = {NamedNode("urn:given"): lambda: term}
    solutions: Any = Store().query("SELECT (<urn:given>() AS ?x) {}", custom_functions=given)
    return solutions.serialize(format=QueryResultsFormat.TSV).decode()[len("?x\n") : -1]
