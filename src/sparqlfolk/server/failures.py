"""How a request fails: each error with its HTTP status."""

from collections.abc import Mapping

from sparqlfolk.errors import FolkError, ForbiddenError, StoreError
from sparqlfolk.views.manager import NoViewError


class HttpError(FolkError):
    """A failure that only a server has, and so names its own status."""

    def __init__(self, message: str, status: int, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(message, status, headers)
        self.status = status
        self.headers = dict(headers or {})

    def __str__(self) -> str:
        return str(self.args[0])


def unavailable(message: str) -> HttpError:
    """The same request may succeed in a moment."""
    return HttpError(message, 503, {"Retry-After": "1"})


def status_of(error: FolkError) -> int:
    if isinstance(error, HttpError):
        return error.status
    statuses = {ForbiddenError: 403, NoViewError: 404, StoreError: 507}
    return next((status for kind, status in statuses.items() if isinstance(error, kind)), 400)
