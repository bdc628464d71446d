"""The record of revisions, in SQLite beside the quads.

A write is announced here before it starts and described when it is done. If a process dies in
between, the announcement remains, and the next one assumes that everything changed.
"""

import json
import secrets
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from pyoxigraph import RdfFormat, parse, serialize

from sparqlfolk.errors import StoreError
from sparqlfolk.store.changes import Change, Footprint, Reads

_KEPT_REVISIONS = 10_000
_MOST_TOUCHED = 200_000
"""Many small writes are followed together up to this many quads."""
_SCHEMA = """
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    CREATE TABLE IF NOT EXISTS revisions (
        number INTEGER PRIMARY KEY, token TEXT NOT NULL, footprint TEXT, touched BLOB);
    CREATE TABLE IF NOT EXISTS settings (name TEXT PRIMARY KEY, value TEXT NOT NULL);
    INSERT INTO revisions SELECT 0, hex(randomblob(8)), '[null, null]', NULL
        WHERE NOT EXISTS (SELECT * FROM revisions);
"""


class Revision(NamedTuple):
    """A state of the data. The token tells apart equal numbers in copies that went two ways."""

    number: int
    token: str


class Ledger:
    """Revisions and settings; in memory without a path. Callers take turns."""

    def __init__(self, path: Path | None = None, read_only: bool = False) -> None:
        self._path = path
        try:
            self._database = sqlite3.connect(
                path or ":memory:", isolation_level=None, check_same_thread=False, timeout=30
            )
            if not read_only:
                self._database.executescript(_SCHEMA)
        except sqlite3.Error as error:
            raise self._explain(error) from None

    def latest(self) -> Revision:
        """The last revision that was completed."""
        query = "SELECT max(number), token FROM revisions WHERE footprint NOTNULL"
        return Revision(*self._execute(query)[0])

    def interrupted(self) -> bool:
        """Whether a write was announced and never described."""
        query = "SELECT footprint ISNULL FROM revisions ORDER BY number DESC LIMIT 1"
        return bool(self._execute(query)[0][0])

    def announce(self, number: int) -> Revision:
        revision = Revision(number, secrets.token_hex(8))
        self._execute("INSERT OR REPLACE INTO revisions (number, token) VALUES (?, ?)", *revision)
        return revision

    def withdraw(self, revision: Revision) -> None:
        self._execute("DELETE FROM revisions WHERE number = ?", revision.number)

    def describe(self, revision: Revision, change: Change) -> None:
        touched = change.touched
        self._execute(
            "UPDATE revisions SET footprint = ?, touched = ? WHERE number = ?",
            json.dumps(change.footprint.to_json()),
            None if touched is None else serialize(touched, format=RdfFormat.N_QUADS),
            revision.number,
        )
        self._execute("DELETE FROM revisions WHERE number < ?", revision.number - _KEPT_REVISIONS)

    def difference(self, one: Revision, other: Revision, reads: Reads) -> Change:
        """The writes between two revisions, in either order, that overlap `reads`, as one."""
        change = Change()
        earlier, later = sorted((one, other))
        query = "SELECT number, token, footprint FROM revisions WHERE number BETWEEN ? AND ?"
        rows = self._execute(query + " ORDER BY 1", earlier.number, later.number)
        if not rows or rows[0][:2] != earlier or rows[-1][:2] != later:
            change.note_unknown()
            return change
        for number, _, described in rows[1:]:
            footprint = Footprint.from_json(json.loads(described or "[null, null]"))
            if reads.overlaps(footprint):
                query = "SELECT touched FROM revisions WHERE number = ? AND touched NOTNULL"
                if change.touched is not None and (known := self._execute(query, number)):
                    change.note(parse(known[0][0], RdfFormat.N_QUADS, lenient=True), _MOST_TOUCHED)
                else:
                    change.note_unknown(footprint)
        return change

    def setting(self, name: str) -> str | None:
        rows = self._execute("SELECT value FROM settings WHERE name = ?", name)
        return rows[0][0] if rows else None

    def set(self, name: str, value: str) -> None:
        self._execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", name, value)

    def copy(self, path: Path, revision: Revision) -> "Ledger":
        """A new ledger at `path` that ends with `revision`."""
        try:
            with closing(sqlite3.connect(path)) as target:
                self._database.backup(target)
        except sqlite3.Error as error:
            raise self._explain(error) from None
        copied = Ledger(path)
        copied._execute("DELETE FROM revisions WHERE number > ?", revision.number)
        return copied

    def close(self) -> None:
        self._database.close()

    def _execute(self, statement: str, *values: object) -> list[Any]:
        try:
            return self._database.execute(statement, values).fetchall()
        except sqlite3.Error as error:
            raise self._explain(error) from None

    def _explain(self, error: sqlite3.Error) -> StoreError:
        return StoreError(f"Cannot use the store's record of revisions ({self._path}): {error}.")
