"""What the W3C tests run against: bare pyoxigraph, our server, and a mock of remote services."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pyoxigraph as ox

N_QUADS = "application/n-quads"


class RefusedError(Exception):
    """The text is well-formed, and its evaluation failed."""


class Bare:
    def reset(self, quads):
        self.store = ox.Store()
        self.store.extend(quads)

    def query(self, text, media_type):
        syntax = ox.QueryResultsFormat.from_media_type(media_type)
        try:
            answer = self.store.query(text)
            is_graph = isinstance(answer, ox.QueryTriples)
            return answer.serialize(format=ox.RdfFormat.N_QUADS if is_graph else syntax)
        except (RuntimeError, OSError) as error:
            raise RefusedError(str(error)) from None

    def update(self, text):
        try:
            self.store.update(text)
        except (RuntimeError, OSError) as error:
            raise RefusedError(str(error)) from None

    def quads(self):
        return list(self.store)


class Served:
    """Everything goes over HTTP, the loading of the data too."""

    def __init__(self, server):
        self.server = server
        self.held = None

    def reset(self, quads):
        if quads != self.held:
            if self.held is None:
                self.server.write("DROP ALL")
            content = ox.serialize(quads, format=ox.RdfFormat.N_QUADS)
            checked(
                self.server.http.put("/store", content=content, headers={"Content-Type": N_QUADS})
            )
            self.held = quads

    def query(self, text, media_type):
        return checked(self.server.query(text, headers={"Accept": f"{media_type}, {N_QUADS}"}))

    def update(self, text):
        self.held = None
        checked(self.server.update(text))

    def quads(self):
        return list(ox.parse(checked(self.server.http.get("/store")), ox.RdfFormat.N_QUADS))


def checked(response):
    assert response.status_code < 500, response.text
    if response.is_error:
        raise (SyntaxError if response.text.startswith("Syntax") else RefusedError)(response.text)
    return response.content


class _Services(BaseHTTPRequestHandler):
    def do_POST(self):
        query = self.rfile.read(int(self.headers["Content-Length"])).decode()
        endpoint = self.server.endpoints.get(self.server.url + self.path)
        if endpoint is None:
            self.send_error(404)
            return
        content = endpoint.query(query, "application/sparql-results+json")
        self.send_response(200)
        self.send_header("Content-Type", "application/sparql-results+json")
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *arguments):
        """Keep quiet."""


@contextmanager
def mock_services():
    """A server on loopback with a `url`. Put a `Bare` in its `endpoints` under a full URL."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Services) as mock:
        mock.endpoints, mock.url = {}, f"http://127.0.0.1:{mock.server_port}"
        threading.Thread(target=mock.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield mock
        finally:
            mock.shutdown()
