"""A server takes a second to start, so the tests share a few."""

import select
import shutil
import socket

import pytest

from sparqlfolk import Folk, demo
from tests.server.servers import Server


@pytest.fixture(scope="package")
def _plain(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("plain") / "store") as server:
        yield server


@pytest.fixture
def server(_plain):
    """A server with the default settings, and nothing in its store."""
    _plain.write("DROP ALL")
    return _plain


@pytest.fixture
def forbidden():
    """The URL of a listener that no server is allowed to call. The test fails if one does."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        assert not select.select([listener], [], [], 0)[0], "the forbidden host was called"


@pytest.fixture(scope="package")
def club_directory(tmp_path_factory):
    """A closed store with the demo's first chapter. Copy it."""
    path = tmp_path_factory.mktemp("club") / "store"
    with Folk(path) as folk:
        demo.chapters()[0].load(folk)
    return path


@pytest.fixture(scope="package")
def club_server(club_directory, tmp_path_factory):
    """A server of the demo's first chapter. Leave its data as you found it."""
    path = shutil.copytree(club_directory, tmp_path_factory.mktemp("served") / "store")
    with Server(path) as server:
        yield server
