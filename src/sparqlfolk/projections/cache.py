"""Where projections are kept: in memory, and as files that other processes share."""

import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from filelock import FileLock

from sparqlfolk.projections import files
from sparqlfolk.store.changes import Reads
from sparqlfolk.store.ledger import Revision

MAX_KEPT = 48

_log = logging.getLogger(__name__)


@dataclass
class Entry:
    """A projection, the revision that it is true for, and what it was made from."""

    value: Any
    revision: Revision
    reads: Reads
    file_time: int = field(default=0, compare=False)


class Cache:
    """The most recently used projections, by key. Deleting the folder loses nothing but time."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = folder
        self._entries: dict[str, Entry] = {}

    def get(self, key: str) -> Entry | None:
        """What this process has, which may be for another revision."""
        if entry := self._entries.pop(key, None):
            self._entries[key] = entry
        return entry

    def stored(self, key: str) -> Entry | None:
        """Like `get`, but a file that another process wrote since takes precedence."""
        entry = self.get(key)
        if self._folder is not None:
            # A file that is missing, cut short or from another release is as good as none.
            with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
                path = self._folder / f"{key}.arrays"
                file_time = path.stat().st_mtime_ns
                if entry is None or entry.file_time != file_time:
                    header, value = files.load(path)
                    revision, reads = (
                        Revision(*header["revision"]),
                        Reads.from_json(header["reads"]),
                    )
                    entry = self._remember(key, Entry(value, revision, reads, file_time))
        return entry

    def put(self, key: str, entry: Entry, share: bool = True) -> Entry:
        """Keep an entry. If it could be written, the one returned is mapped from the file."""
        self._remember(key, entry)
        if self._folder is None or not share:
            return entry
        header = {"revision": entry.revision, "reads": entry.reads.to_json()}
        try:
            files.save(self._folder / f"{key}.arrays", header, entry.value)
            kept = sorted(self._folder.glob("*.arrays"), key=lambda path: path.stat().st_mtime)
            for path in kept[:-MAX_KEPT]:
                path.unlink()
                path.with_suffix(".lock").unlink(missing_ok=True)
        except OSError as error:
            _log.warning("Cannot keep a projection on disk: %s", error)
            return entry
        return self.stored(key) or entry

    @contextmanager
    def turn(self, key: str) -> Iterator[None]:
        """Wait until no other process is making this projection."""
        with ExitStack() as stack:
            if self._folder is not None:
                with suppress(OSError):
                    self._folder.mkdir(exist_ok=True)
                    stack.enter_context(FileLock(self._folder / f"{key}.lock"))
            yield

    def _remember(self, key: str, entry: Entry) -> Entry:
        self._entries[key] = entry
        if len(self._entries) > MAX_KEPT:
            del self._entries[next(iter(self._entries))]
        return entry
