"""Serving the page, its files, and what it must know of this installation."""

import json
from collections.abc import Callable
from functools import cache
from hashlib import blake2b
from pathlib import Path

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from sparqlfolk.server.workbench.manifest import declarations, shipped

STATIC = Path(__file__).parent / "static"

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'; trusted-types 'none'"
)
"""Nothing inline, nothing from elsewhere, and no way to turn a string into markup."""

# The system's own table is not used: a browser refuses a module whose type it gets wrong.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}


def routes() -> list[Route]:
    """The page at `/`, and all else under `/workbench/`."""
    readers: dict[str, Callable[[], bytes]] = {
        path.relative_to(STATIC).as_posix(): path.read_bytes
        for path in STATIC.rglob("*")
        if path.suffix in _MEDIA_TYPES
    }
    readers |= {"shipped.json": _as_json(shipped), "declarations.json": _as_json(declarations)}
    page = readers.pop("index.html")

    def serve_page(request: Request) -> Response:
        return _response(request, page(), ".html")

    def serve_file(request: Request) -> Response:
        name = request.path_params["name"]
        if name not in readers:
            return PlainTextResponse("The workbench has no such file.\n", 404)
        return _response(request, readers[name](), Path(name).suffix)

    return [Route("/", serve_page), Route("/workbench/{name:path}", serve_file)]


def _response(request: Request, content: bytes, suffix: str) -> Response:
    headers = {
        "Cache-Control": "no-cache",
        "Content-Security-Policy": POLICY,
        "ETag": f'"{blake2b(content, digest_size=12).hexdigest()}"',
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
    if request.headers.get("If-None-Match") == headers["ETag"]:
        return Response(status_code=304, headers=headers)
    return Response(content, headers=headers, media_type=_MEDIA_TYPES[suffix])


def _as_json(make: Callable[[], object]) -> Callable[[], bytes]:
    return cache(lambda: json.dumps(make()).encode())
