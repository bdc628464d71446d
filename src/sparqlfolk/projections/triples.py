"""All triples as numbers. What is derived from them follows a write without reading the store."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from pyoxigraph import Quad, Triple

from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source
from sparqlfolk.projections.tables import Column, Terms, cell, shared
from sparqlfolk.terms import iri

_Row = tuple[int, int, int]


@dataclass(frozen=True)
class Triples:
    """Distinct triples, by predicate, subject and object. Numbers are positions in `terms`."""

    terms: Terms
    predicates: np.ndarray
    starts: np.ndarray
    """The triples of `predicates[i]` are the rows from `starts[i]` to `starts[i + 1]`."""
    subject: np.ndarray
    object: np.ndarray

    def __len__(self) -> int:
        return len(self.subject)

    @property
    def predicate(self) -> np.ndarray:
        return np.repeat(self.predicates, np.diff(self.starts))

    def numbers(self, names: Iterable[str]) -> list[int]:
        """The numbers of those of some prefixed names that occur."""
        return [at for name in names if (at := self.terms.find(iri(name))) >= 0]

    def span(self, predicate: int) -> slice:
        """The rows of a predicate; empty, and where they would be, if it has none."""
        first, last = np.searchsorted(self.predicates, [predicate, predicate + 1])
        return slice(int(self.starts[first]), int(self.starts[last]))

    def pairs(self, predicate: int | str) -> tuple[np.ndarray, np.ndarray]:
        """The subjects and objects of a predicate, given by number or by prefixed name."""
        number = self.terms.find(iri(predicate)) if isinstance(predicate, str) else predicate
        rows = self.span(number)
        return self.subject[rows], self.object[rows]

    def rows(self, chosen: np.ndarray) -> "Triples":
        """The triples in some rising rows, numbered as here."""
        predicate = self.predicates[np.searchsorted(self.starts, chosen, side="right") - 1]
        return _of(self.terms, predicate, self.subject[chosen], self.object[chosen])


@projection
def triples(source: Source) -> Triples:
    """Every triple once, however many graphs hold it."""
    return triples_of(*source.columns("projections/triples").values())


def triples_of(*columns: Column) -> Triples:
    """From columns of subjects, predicates and objects."""
    terms, (subject, predicate, value) = shared(*columns)
    ends = subject.astype(np.int64) << 32 | value
    order = np.lexsort((ends, predicate))
    ends, predicate = ends[order], predicate[order]
    first = (np.diff(ends, prepend=-1) != 0) | (np.diff(predicate, prepend=-1) != 0)
    order = order[first]
    return _of(terms, predicate[first], subject[order], value[order])


@triples.patch
def _patch(old: Triples, source: Source, touched: list[Quad]) -> Triples:
    """Take out each touched triple, and put back those that the store has now."""
    changed = {quad.triple for quad in touched}
    present = {_cells(triple) for triple in changed if any(source.quads(*triple))}
    terms, (moved, _) = Terms.union([old.terms, Terms.of(sorted(set().union(*present)))])
    before = Triples(
        terms, moved[old.predicates], old.starts, moved[old.subject], moved[old.object]
    )

    def numbered(all_cells: Iterable[tuple[str, str, str]]) -> list[_Row]:
        position = terms.position
        return sorted({(position(p), position(s), position(o)) for s, p, o in all_cells})

    spans = [_span(before, row) for row in numbered(map(_cells, changed))]
    removed = np.array([first for first, last in spans if first < last], np.int64)
    added = numbered(present)
    places = np.array([_span(before, row)[0] for row in added], np.int64)
    places -= np.searchsorted(removed, places)
    columns = (before.predicate, before.subject, before.object)
    new = np.array(added, np.int32).reshape(-1, 3).T
    patched = [
        np.insert(np.delete(column, removed), places, values)
        for column, values in zip(columns, new, strict=True)
    ]
    return _of(*_without_unused(terms, patched))


def _cells(triple: Triple) -> tuple[str, str, str]:
    return cell(triple.subject), cell(triple.predicate), cell(triple.object)


def _span(data: Triples, row: _Row) -> tuple[int, int]:
    """The row of a triple as a range, which is empty and at its place if it is not there."""
    rows = data.span(row[0])
    first, last = rows.start, rows.stop
    for column, number in ((data.subject, row[1]), (data.object, row[2])):
        bounds = np.array([number, number + 1], column.dtype)
        first, last = (first + np.searchsorted(column[first:last], bounds)).tolist()
    return first, last


def _without_unused(
    terms: Terms, columns: list[np.ndarray]
) -> tuple[Terms, np.ndarray, np.ndarray, np.ndarray]:
    used = np.zeros(len(terms), bool)
    for column in columns:
        used[column] = True
    if not used.all():
        renumbered = np.cumsum(used, dtype=np.int32) - 1
        terms, columns = terms.take(np.flatnonzero(used)), [renumbered[c] for c in columns]
    predicate, subject, value = columns
    return terms, predicate, subject, value


def _of(terms: Terms, predicate: np.ndarray, subject: np.ndarray, value: np.ndarray) -> Triples:
    firsts = np.flatnonzero(np.diff(predicate, prepend=np.int32(-1)))
    return Triples(terms, predicate[firsts], np.append(firsts, len(predicate)), subject, value)
