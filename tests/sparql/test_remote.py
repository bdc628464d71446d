"""Remote calls, against a mock on loopback that counts its requests."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from sparqlfolk import Folk
from sparqlfolk.errors import ForbiddenError
from tests.tagging import values


class Mock(BaseHTTPRequestHandler):
    def do_GET(self):
        self.answer("text/turtle", b"<x:s> <x:p> 'loaded' .")

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.answer("text/tab-separated-values", b'?x\n"remote"\n')

    def answer(self, media_type, body):
        self.server.requests += 1
        self.send_response(200)
        self.send_header("Content-Type", media_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        """Keep quiet."""


@pytest.fixture
def mock():
    with HTTPServer(("127.0.0.1", 0), Mock) as server:
        server.requests, server.url = 0, f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize(
    "text",
    [
        "ASK { SERVICE <URL> { ?s ?p ?o } }",
        "PREFIX : <URL> ASK { FILTER(1<2)service:a#>\n{ ?s ?p ?o } }",
        "PREFIX : <URL> ASK { SERVICESILENT:a { ?s ?p ?o } }",
        "ASK { BIND(<URL> AS ?u) SERVICE ?u { ?s ?p ?o } }",
        "ASK { SERVICE folk:squares { SERVICE <URL> { ?s ?p ?n } [] folk:upTo ?n } }",
        "ASK { SERVICE folk:pagerank { [] folk:select 'SELECT * { SERVICE <URL> {} }' } }",
        "LOAD <URL>",
        "PREFIX : <URL> CLEAR ALL;load:a",
    ],
)
def test_nothing_is_reached_unless_allowed(folk, mock, text):
    send = folk.query if "ASK" in text else folk.update
    with pytest.raises(ForbiddenError):
        send(text.replace("URL", mock.url))
    assert mock.requests == 0


def test_a_silent_call_that_is_not_allowed_is_passed_over(folk, mock):
    folk.update(f"LOAD SILENT <{mock.url}>")
    assert folk.query(f"ASK {{ SERVICE SILENT <{mock.url}> {{ ?s ?p ?o }} }}")
    assert mock.requests == 0


def test_an_allowed_host_is_reached(mock):
    with Folk(allow_hosts=[f"127.0.0.1:{mock.server_port}"]) as folk:
        folk.update(f"LOAD <{mock.url}>")
        rows = folk.query(
            f"PREFIX : <{mock.url}> SELECT ?o ?x {{ ?s ?p ?o SERVICE :q {{ ?x a ?y }} }}"
        )
    assert values(rows) == [("loaded", "remote")]
