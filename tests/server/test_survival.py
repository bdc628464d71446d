"""Whatever a request does, it alone fails."""

import csv
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.parse import urlencode

import httpx
import psutil
import pytest
from pyoxigraph import QueryResultsFormat, Store, parse_query_results

from sparqlfolk.server import media
from tests.server.servers import (
    ENDLESS_COUNT,
    ENDLESS_SORT,
    RUNAWAY,
    Server,
    eventually,
    is_running,
)

ENDLESS_UPDATE = (
    f"INSERT DATA {{ <x:half> <x:p> 1 }} ; INSERT {{ <x:s> <x:n> ?n }} WHERE {{ {ENDLESS_COUNT} }}"
)
COPY = """INSERT DATA { GRAPH folk:catalog {
    view:copy folk:definition "CONSTRUCT WHERE { ?s <x:p> ?o }" } }"""
FRESH = "GRAPH folk:catalog { view:copy folk:status 'fresh' }"


@pytest.fixture(scope="module")
def hasty(tmp_path_factory):
    options = ("--timeout", 1.5, "--view-timeout", 3, "--max-body", 1, "--max-upload", 2)
    with Server(tmp_path_factory.mktemp("hasty") / "store", *options) as server:
        yield server


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    options = ("--workers", 1, "--queue", 1, "--memory", 150)
    with Server(tmp_path_factory.mktemp("small") / "store", *options) as server:
        yield server


def begun(server, **form):
    """The socket of a request whose answer is not waited for."""
    connection = socket.create_connection(("127.0.0.1", server.http.base_url.port))
    body = urlencode(form)
    connection.sendall(
        "POST /sparql HTTP/1.1\r\nHost: localhost\r\n"
        "Content-Type: application/x-www-form-urlencoded\r\n"
        f"Content-Length: {len(body)}\r\n\r\n{body}".encode()
    )
    return connection


def status_of(connection):
    with connection, connection.makefile() as answer:
        return int(answer.readline().split()[1])


def busy_worker(server):
    """The worker that is burning time on a request."""
    start = {worker: worker.cpu_times().user for worker in server.workers()}

    def found():
        with suppress(psutil.Error):
            return next(
                (w for w in server.workers() if w.cpu_times().user > start.get(w, 0) + 0.2), None
            )

    return eventually(found)


def test_a_query_past_the_timeout_is_stopped(hasty):
    response = hasty.query(ENDLESS_COUNT)
    assert response.status_code == 504 and "1.5 s" in response.text
    assert hasty.ask("")


def test_the_timeout_does_not_count_what_a_new_worker_must_import_and_compile(hasty):
    hasty.write("INSERT DATA { <x:r> nao:hasTag <x:jazz> }")
    for worker in hasty.workers():
        worker.kill()
    call = "SERVICE folk:pagerank { [] folk:exact true ; folk:node ?node }"
    assert hasty.ask(call)
    assert hasty.query(f"SELECT (COUNT(*) AS ?n) {{ {call} {RUNAWAY} }}").status_code == 504


def test_an_update_past_the_timeout_changes_nothing_and_makes_nothing_stale(hasty):
    hasty.write(COPY)
    revision = hasty.metric("revision")
    assert hasty.update(ENDLESS_UPDATE).status_code == 504
    hasty.write("INSERT DATA { <x:other> <x:q> 1 }")
    assert not hasty.ask("<x:half> ?p ?o")
    assert hasty.ask(FRESH) and hasty.metric("revision") == revision + 1


def test_a_view_past_its_timeout_fails_alone(hasty):
    definition = f"CONSTRUCT {{ <x:s> <x:n> ?n }} {{ {ENDLESS_COUNT} }}"
    declare = f'INSERT DATA {{ GRAPH folk:catalog {{ view:slow folk:definition "{definition}" }} }}'
    assert hasty.update(declare).status_code == 202
    hasty.write("INSERT DATA { <x:meanwhile> <x:q> 1 }")
    assert hasty.ask("<x:meanwhile> <x:q> 1")
    failure = "SELECT ?why { GRAPH folk:catalog { view:slow folk:failure ?why } }"
    assert "--view-timeout" in eventually(lambda: hasty.select(failure))[0][0]


@pytest.mark.parametrize("kind", [media.SOLUTIONS[0], "text/csv"])
def test_a_result_that_is_cut_off_never_looks_complete(kind, hasty):
    query = f"SELECT ?v0 {{ {RUNAWAY} }}"
    received = bytearray()
    with (
        hasty.http.stream(
            "POST", "/query", data={"query": query}, headers={"Accept": kind}
        ) as answer,
        pytest.raises(httpx.RemoteProtocolError),
    ):
        for part in answer.iter_bytes():
            received += part
    assert b"ran past the timeout" in received[-200:]
    with pytest.raises((SyntaxError, csv.Error)):
        if kind == "text/csv":
            list(csv.reader(received.decode().splitlines(), strict=True))
        else:
            list(parse_query_results(bytes(received), QueryResultsFormat.JSON))


def test_the_command_line_reports_a_result_that_is_cut_off(hasty, cli):
    failed = cli("query", hasty.url, f"SELECT * {{ {RUNAWAY} }}", ok=False)
    assert failed.stdout == "" and "cut off. The request was stopped" in failed.stderr


def test_a_body_past_the_limit_is_refused(hasty):
    assert hasty.query("ASK {}" + " " * 1_000_000).status_code == 413
    without_length = (b" " * 100_000 for _ in range(21))
    response = hasty.http.post("/load", content=without_length)
    assert response.status_code == 413 and "--max-upload" in response.text
    assert not list(hasty.store.glob("sparqlfolk/serving/upload*"))


@pytest.mark.parametrize(
    "form",
    [
        {"query": ENDLESS_SORT},
        {"update": f"INSERT {{ <x:s> <x:p> ?v0 }} WHERE {{ {ENDLESS_SORT} }}"},
    ],
    ids=["query", "update"],
)
def test_a_request_past_the_memory_limit_is_stopped(form, small):
    response = small.http.post("/sparql", data=form)
    assert response.status_code == 507 and "150 MB" in response.text
    small.write("INSERT DATA { <x:after> <x:q> 1 }")
    assert small.ask("<x:after> <x:q> 1") and not small.ask("<x:s> ?p ?o")


def test_a_full_queue_says_when_to_come_back(small):
    with begun(small, query=ENDLESS_COUNT):
        worker = busy_worker(small)
        waiting = begun(small, query="ASK {}")
        eventually(lambda: small.metric("waiting_reads") == 1)
        response = small.query("ASK {}")
        assert (response.status_code, response.headers["Retry-After"]) == (503, "1")
        assert small.http.get("/health").status_code == 200
    assert status_of(waiting) == 200
    eventually(lambda: not is_running(worker))


def test_reads_go_on_during_an_update_which_stops_with_its_client(server):
    server.write("INSERT DATA { <x:before> <x:p> 1 }")
    with begun(server, update=ENDLESS_UPDATE):
        writer = busy_worker(server)
        assert server.ask("<x:before> <x:p> 1") and is_running(writer)
    eventually(lambda: not is_running(writer))
    server.write("INSERT DATA { <x:after> <x:p> 1 }")
    assert sorted(server.select("SELECT ?s { ?s ?p ?o }")) == [("x:after",), ("x:before",)]


@pytest.mark.parametrize(
    "form", [{"query": ENDLESS_COUNT}, {"update": ENDLESS_UPDATE}], ids=["query", "update"]
)
def test_a_crash_fails_its_request_only(form, server):
    connection = begun(server, **form)
    busy_worker(server).kill()
    assert status_of(connection) == 500
    assert not server.ask("?s ?p ?o")


def test_idle_workers_that_died_are_replaced_unnoticed(server):
    server.write("INSERT DATA { <x:before> <x:p> 1 }")
    assert server.ask("<x:before> <x:p> 1")
    for worker in server.workers():
        worker.kill()
    server.write("INSERT DATA { <x:after> <x:p> 1 }")
    assert len(server.select("SELECT * { ?s ?p ?o }")) == 2


def test_each_client_reads_its_own_writes_and_old_checkpoints_go(server):
    def client(name):
        for number in range(1, 6):
            server.write(f"INSERT DATA {{ <x:{name}> <x:p> {number}, [] }}")
            assert len(server.select(f"SELECT * {{ <x:{name}> <x:p> ?o }}")) == 2 * number

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(client, "abcd"))
    eventually(lambda: len(list(server.store.glob("sparqlfolk/serving/checkpoint-*"))) == 1)


def test_a_new_writer_makes_new_blank_nodes(server):
    for _ in range(2):
        server.write("INSERT DATA { <x:s> <x:p> [] }")
        server.writer().kill()
    assert len(server.select("SELECT * { ?s ?p ?o }")) == 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_a_signal_stops_the_server_cleanly(number, tmp_path):
    with Server(tmp_path / "store") as server:
        server.write("INSERT DATA { <x:s> <x:p> 1 }")
        assert server.ask("<x:s> <x:p> 1")
        connection = begun(server, query=ENDLESS_COUNT if number == signal.SIGTERM else "ASK {}")
        family = server.family()
        # A terminal and a service manager both signal all processes at once.
        for process in family:
            process.send_signal(number)
        assert server.process.wait(60) == 0
        connection.close()
        assert "Traceback" not in server.log
    eventually(lambda: not any(map(is_running, family)))
    assert not list(server.store.glob("sparqlfolk/serv*"))
    assert len(Store(tmp_path / "store")) == 1
