"""Reading a request: its parameters and its body, within the limits."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import parse_qsl

from pyoxigraph import NamedNode
from starlette.datastructures import MultiDict
from starlette.requests import Request

from sparqlfolk.errors import InputError, LimitError, StoreError
from sparqlfolk.server.failures import HttpError
from sparqlfolk.server.jobs.uploads import Upload
from sparqlfolk.server.processes.backend import Backend
from sparqlfolk.server.settings import MEGABYTE

Parameters = MultiDict

MAX_PARAMETERS = 10_000
MAX_SILENCE = 30
"""The seconds for which a client may send nothing of a body that it has begun."""


def backend_of(request: Request) -> Backend:
    return request.app.state.backend


def root_url(request: Request) -> str:
    """The server's address as its clients know it, without a slash at the end."""
    return backend_of(request).settings.public_url or (
        f"http://{request.headers.get('host') or request.url.netloc}"
    )


def accepted(request: Request) -> str:
    return ",".join(request.headers.getlist("accept"))


def parameters(request: Request, form: bytes = b"") -> Parameters:
    """Those of the URL and of a form. Bytes that are not UTF-8 are refused, not replaced."""
    encoded = text(request.scope["query_string"] + b"&" + form)
    try:
        return MultiDict(parse_qsl(encoded, True, errors="strict", max_num_fields=MAX_PARAMETERS))
    except UnicodeError:
        raise InputError("A parameter is not text in UTF-8.") from None
    except ValueError:
        raise LimitError(f"A request may have up to {MAX_PARAMETERS:,} parameters.") from None


def single(given: Parameters, name: str) -> str | None:
    values = given.getlist(name)
    if len(values) > 1:
        raise InputError(f"Give one {name}, not {len(values)}.")
    return values[0] if values else None


def node(value: str, parameter: str) -> NamedNode:
    try:
        return NamedNode(value)
    except ValueError as error:
        raise InputError(f'The {parameter} "{value}" is not an absolute IRI: {error}.') from None


def text(content: bytes) -> str:
    try:
        return content.decode()
    except UnicodeError:
        raise InputError("The request is not text in UTF-8.") from None


async def body(request: Request) -> bytes:
    if request.headers.get("content-encoding", "identity") != "identity":
        raise HttpError("Only an upload may have a Content-Encoding.", 415)
    limit = backend_of(request).settings.max_body
    return b"".join([part async for part in _parts(request, limit, "--max-body")])


async def json_body(request: Request) -> Any:
    try:
        return json.loads(await body(request))
    except (ValueError, RecursionError):
        raise InputError("The body is not JSON.") from None


@asynccontextmanager
async def upload(request: Request, name: str | None = None) -> AsyncIterator[Upload]:
    """The body in a file. The readers see for themselves whether it is compressed."""
    settings = backend_of(request).settings
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(
                TemporaryDirectory(
                    prefix="upload-", dir=settings.scratch, ignore_cleanup_errors=True
                )
            )
            with (path := Path(folder) / "body").open("wb") as file:
                async for part in _parts(request, settings.max_upload, "--max-upload"):
                    file.write(part)
        except OSError as error:
            raise StoreError(f"Cannot keep the upload on disk: {error.strerror}.") from None
        yield Upload(path, request.headers.get("content-type", ""), name)


async def _parts(request: Request, megabytes: int, flag: str) -> AsyncIterator[bytes]:
    too_large = f"The body is larger than the limit of {megabytes:,} MB ({flag})."
    room = megabytes * MEGABYTE
    if int(request.headers.get("content-length", 0)) > room:
        raise HttpError(too_large, 413)
    parts = request.stream()
    while True:
        try:
            async with asyncio.timeout(MAX_SILENCE):
                part = await anext(parts, None)
        except TimeoutError:
            raise HttpError("The body did not arrive in time.", 408) from None
        if part is None:
            return
        if (room := room - len(part)) < 0:
            raise HttpError(too_large, 413)
        yield part
