"""The arguments and options that several commands take."""

import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from sparqlfolk.errors import InputError

if TYPE_CHECKING:
    from sparqlfolk.folk import Folk

store_argument = click.argument("store")
allow_host_option = click.option(
    "--allow-host",
    "allow_hosts",
    multiple=True,
    metavar="HOST",
    envvar="SPARQLFOLK_ALLOW_HOST",
    help="Let SERVICE and LOAD reach this host. Repeatable.",
)
scheduler_option = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on this Dask cluster: folkrank, pagerank, semtagp and cloud can.",
)


def is_url(store: str) -> bool:
    return store.lower().startswith(("http://", "https://"))


@contextmanager
def opened(store: str, create: bool = False, **options: Any) -> Iterator["Folk"]:
    """The store. One that was created here is removed again if the command fails."""
    from sparqlfolk.folk import Folk

    if is_url(store):
        yield _served(store, **options)
        return
    is_new = create and not Path(store).expanduser().exists()
    folk = Folk(store, create=create, **options)
    try:
        with folk:
            yield folk
    except BaseException:
        if is_new:
            shutil.rmtree(Path(store).expanduser(), ignore_errors=True)
        raise


def _served(url: str, union_default_graph: bool = False, **options: Any) -> Any:
    from sparqlfolk.client.remote import Remote

    if options.get("allow_hosts"):
        raise InputError("A server reaches the hosts that `serve` was given with --allow-host.")
    if options.get("scheduler"):
        raise InputError("--scheduler needs a store's directory, not a server's URL.")
    return Remote(url, union_default_graph)


@contextmanager
def interruptible() -> Iterator[None]:
    """Let Ctrl-C end the process at once: Oxigraph does not return to Python while it works."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def sparql_text(given: str) -> str:
    """The text itself, or that of a file, or of standard input for "-"."""
    if given == "-":
        return _decoded(sys.stdin.buffer.read(), "Standard input")
    with suppress(OSError, ValueError):
        if Path(given).exists() and not Path(given).is_dir():
            return _decoded(Path(given).read_bytes(), given)
    if given.strip() and not any(sign in given for sign in " \t\n{<"):
        raise InputError(f"No file {given}.")
    return given


def _decoded(content: bytes, name: str) -> str:
    encoding = "utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    try:
        return content.decode(encoding)
    except UnicodeError:
        raise click.ClickException(f"{name} is not text in UTF-8.") from None
