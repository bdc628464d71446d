"""Declaring a projection: a function of a source whose result is kept and kept up to date."""

import inspect
import logging
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, update_wrapper
from hashlib import blake2b
from pathlib import Path
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from pyoxigraph import Quad

from sparqlfolk.projections.cache import Entry
from sparqlfolk.projections.source import Source
from sparqlfolk.store.changes import NOTHING, Change, Footprint, Reads
from sparqlfolk.version import VERSION

_Settings = ParamSpec("_Settings")
_Value = TypeVar("_Value")
_Patch = TypeVar("_Patch", bound=Callable[..., Any])

_log = logging.getLogger(__name__)


class Projection(Generic[_Settings, _Value]):
    """Call it like the function that it wraps. Do not change the result: it is shared.

    The settings are the key, by their `repr`, so they are strings, numbers, terms and tuples.
    """

    def __init__(self, build: Callable[Concatenate[Source, _Settings], _Value]) -> None:
        update_wrapper(self, build)
        self._build = build
        self._signature = inspect.signature(build)
        self._patch: Callable[..., _Value | None] | None = None
        self.name = build.__name__

    def patch(self, follow: _Patch) -> _Patch:
        """Declare `follow(old, source, touched, *settings)`, which spares a rebuild.

        `touched` holds each quad that may have come or gone since `old`; only the store says
        which. The result must equal a fresh one, or be None to ask for a rebuild.
        """
        self._patch = follow
        return follow

    def __call__(self, source: Source, *args: _Settings.args, **kwargs: _Settings.kwargs) -> _Value:
        settings = self._settings(source, *args, **kwargs)
        key, cache = self._key(source, settings), source.cache
        with source.dataset.lock:
            entry = cache.get(key)
            if entry is None or self._change(source, entry).footprint != NOTHING:
                with cache.turn(key):
                    entry = self._up_to_date(source, key, settings)
            entry.revision = source.dataset.revision
        source.reads.add(*entry.reads.footprints)
        return entry.value

    def _up_to_date(self, source: Source, key: str, settings: list[Any]) -> Entry:
        old, now = source.cache.stored(key), source.dataset.revision
        if old is not None:
            change = self._change(source, old)
            if change.footprint == NOTHING:
                return old
            reading = replace(source, reads=Reads(old.reads.footprints))
            # A reader on an older checkpoint keeps its version to itself.
            share = not (source.dataset.read_only and old.revision.number > now.number)
            if self._patch and change.touched is not None:
                touched = _relevant(change.touched, old.reads)
                value = self._patch(old.value, reading, touched, *settings)
                if value is not None:
                    _log.info("Patched the projection %s", self.name)
                    return source.cache.put_patched(key, Entry(value, now, reading.reads), share)
            if self._patch:
                source.notify(f"Rebuilt the projection {self.name}: the change was past patching.")
        _log.info("Building the projection %s", self.name)
        reading = replace(source, reads=Reads())
        value = self._build(reading, *settings)  # type: ignore[call-arg]
        return source.cache.put(key, Entry(value, now, reading.reads), old is None or share)

    def _change(self, source: Source, entry: Entry) -> Change:
        return source.dataset.changes_since(entry.revision, entry.reads)

    def _settings(self, *args: Any, **kwargs: Any) -> list[Any]:
        bound = self._signature.bind(*args, **kwargs)
        bound.apply_defaults()
        return list(bound.args[1:])

    def _key(self, source: Source, settings: list[Any]) -> str:
        identity = repr((self._code, source.chosen, settings))
        return f"{self.name}-{blake2b(identity.encode(), digest_size=10).hexdigest()}"

    @cached_property
    def _code(self) -> tuple[str, str, str]:
        """A file written by other code than this is never used."""
        path = Path(inspect.getfile(self._build))
        text = path.read_bytes() if path.is_file() else b""
        return VERSION, self._build.__module__, blake2b(text).hexdigest()


def projection(
    build: Callable[Concatenate[Source, _Settings], _Value],
) -> Projection[_Settings, _Value]:
    """Declare a projection. It may call others, and then depends on what they read."""
    return Projection(build)


def _relevant(touched: list[Quad], reads: Reads) -> list[Quad]:
    return [quad for quad in dict.fromkeys(touched) if reads.overlaps(Footprint.of_quads([quad]))]
