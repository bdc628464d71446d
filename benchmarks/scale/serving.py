"""Rankings over HTTP, and the memory of the server with all its workers."""

import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from statistics import median
from urllib.parse import urlencode
from urllib.request import urlopen

import psutil

from benchmarks.measure import print_table, timed
from benchmarks.scale.writing import new_post

_CLIENTS = 4


@contextmanager
def served(store: Path) -> Iterator[tuple[str, psutil.Process]]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = ["-m", "sparqlfolk", "serve", store, "--port", str(port), "--timeout", "0"]
    with subprocess.Popen([sys.executable, *command], stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                    break
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}", psutil.Process(server.pid)
        finally:
            server.terminate()


def send(url: str, operation: str, text: str) -> str:
    with urlopen(f"{url}/{operation}", urlencode({operation: text}).encode()) as response:
        return response.read().decode()


def rank(url: str, prefer: str, more: str = "") -> str:
    call = f"[] folk:prefer {prefer} ; {more} folk:node ?node ; folk:score ?score"
    return send(url, "query", f"SELECT * {{ SERVICE folk:folkrank {{ {call} }} }}")


def megabytes(server: psutil.Process) -> int:
    """The proportional set size, in which a page that several processes share counts once."""
    processes = (server, *server.children(recursive=True))
    return sum(process.memory_full_info().pss for process in processes) >> 20


def measure(store: Path) -> None:
    tags = [f'"tag {number}"' for number in range(10, 50)]
    with served(store) as (url, server), ThreadPoolExecutor(_CLIENTS) as clients:

        def post_and_rank(_: object) -> None:
            post, tag = new_post()
            send(url, "update", f"INSERT DATA {{ {post} }}")
            assert tag.replace("/tag/", "/resource/") in rank(url, f"<{tag}>")

        def all_at_once(_: object) -> None:
            list(clients.map(partial(rank, url), tags))

        steps = {
            "the first ranking": (partial(rank, url), tags[:1]),
            "top 20": (partial(rank, url), tags),
            "exact": (partial(rank, url, more="folk:exact true ;"), tags[:3]),
            "a new post, then its ranking": (post_and_rank, range(3)),
            f"{len(tags)} rankings from {_CLIENTS} clients": (all_at_once, range(3)),
        }
        rows = [
            [name, median(timed(partial(step, each))[0] for each in inputs), megabytes(server)]
            for name, (step, inputs) in steps.items()
        ]
    print_table(["over HTTP", "median seconds", "MB of all processes"], rows)
