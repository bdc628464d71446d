"""A large load makes the first projections too, from its own triples and not from the store."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from pyoxigraph import Quad

from sparqlfolk.errors import LimitError
from sparqlfolk.projections.source import Source
from sparqlfolk.store import writes
from sparqlfolk.store.changes import Change, Footprint

if TYPE_CHECKING:
    from sparqlfolk.projections.at_hand.watching import Watcher


def add_and_project(source: Source, quads: Iterable[Quad]) -> Change:
    """Add all quads, or none if the iterator raises. Projections that do not fit are left out."""
    load = _Load(source)
    with source.dataset.lock:
        change = writes.add(source.dataset, quads, load.watch)
        if change.touched is None:
            with suppress(LimitError, MemoryError):
                load.watcher.project()
    return change


class _Load:
    """Spares a small load the import of NumPy and Arrow."""

    def __init__(self, source: Source) -> None:
        self._source = source

    @cached_property
    def watcher(self) -> "Watcher":
        from sparqlfolk.projections.at_hand.watching import Watcher

        return Watcher(self._source)

    def watch(self, batch: list[Quad]) -> Footprint:
        return self.watcher.watch(batch)
