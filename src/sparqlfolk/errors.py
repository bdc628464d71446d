"""The errors that a user can cause. Each message names the cause and, where it can, the cure."""

import traceback
from collections.abc import Iterable


class FolkError(Exception):
    """Base of every expected error: shown as its message, never as a traceback."""


class InputError(FolkError, ValueError):
    """An argument is unknown, missing, of the wrong kind, or names nothing in the data."""


class QueryError(FolkError, ValueError):
    """A query or update is malformed, or failed while it was evaluated."""


class LoadError(FolkError):
    """A file cannot be read."""


class ForbiddenError(QueryError):
    """A query or update asks for something that is switched off."""


class StoreError(FolkError):
    """A store cannot be opened or written."""


class LockedError(StoreError):
    """Another process has a store open. If that is a server, `server` is its URL."""

    server: str | None = None


class DataError(FolkError):
    """The store does not hold the kind of data that a procedure needs."""


class LimitError(FolkError):
    """The input or the result is past a stated limit."""


class ClusterError(FolkError):
    """A Dask cluster cannot be reached, or cannot finish a run."""


class ConvergenceError(FolkError):
    """An iteration did not reach its tolerance."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, naming up to three near words; empty if none is near."""
    from rapidfuzz import fuzz, process

    near = process.extract(
        word, list(known), scorer=fuzz.ratio, processor=str.casefold, limit=3, score_cutoff=65
    )
    if not near:
        return ""
    return " Did you mean " + " or ".join(f'"{match}"' for match, _, _ in near) + "?"


def without_locals(error: BaseException) -> BaseException:
    """The same error, whose traceback no longer keeps a store open or an iterator alive."""
    raised: BaseException | None = error
    while raised is not None:
        traceback.clear_frames(raised.__traceback__)
        raised = raised.__context__
    return error
