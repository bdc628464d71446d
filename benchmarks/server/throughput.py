"""Beside `oxigraph serve` on copies of one store: python -m benchmarks.server.throughput

The two servers take turns in short stretches, so both meet the same noise.
"""

import http.client
import shutil
import socket
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

from benchmarks.measure import DATA, print_table
from sparqlfolk import Folk
from sparqlfolk.terms import PREFIXES
from tests.server.servers import Server, eventually

STRETCH, TURNS, CLIENTS = 0.6, 5, (1, 4)
PROLOGUE = "".join(f"PREFIX {name}: <{PREFIXES[name]}> " for name in ("muto", "foaf", "skos"))
JAZZ = '?tag muto:tagLabel "jazz" . ?post muto:hasTag ?tag'
QUERIES = {
    "`ASK {}`": "ASK {}",
    "one look-up": 'SELECT ?tag { ?tag muto:tagLabel "jazz" }',
    "a path in the genre tree": "SELECT (COUNT(*) AS ?n) { ?top skos:narrower+ ?genre }",
    "a join, grouped": f"""SELECT ?artist (COUNT(*) AS ?n) {{
        {JAZZ} . ?post muto:taggedResource ?artist }} GROUP BY ?artist ORDER BY DESC(?n) ?artist
        LIMIT 10""",
    "a count of 25,434": "SELECT (COUNT(*) AS ?n) { ?a foaf:knows ?b }",
    "a text filter": 'SELECT ?tag { ?tag muto:tagLabel ?label FILTER(CONTAINS(?label, "jazz")) }',
    "1,000 rows": "SELECT * { ?a foaf:knows ?b } LIMIT 1000",
    "25,434 rows": "SELECT * { ?a foaf:knows ?b }",
    "5,000 triples": "CONSTRUCT WHERE { ?a foaf:knows ?b } LIMIT 5000",
}
HEADERS = {
    "Content-Type": "application/sparql-query",
    "Accept": "application/sparql-results+json, application/n-triples",
}


@contextmanager
def oxigraph(store):
    """Yields its port."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def is_up():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    command = ["oxigraph", "serve", "--location", store, "--bind", f"127.0.0.1:{port}"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            eventually(is_up)
            yield port
        finally:
            process.terminate()


def answers(port, query):
    """The same query again and again, on one connection."""
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        while True:
            connection.request("POST", "/query", (PROLOGUE + query).encode(), HEADERS)
            response = connection.getresponse()
            assert response.status == 200
            yield response.read()


def rate(port, query, clients):
    """Queries a second."""

    def client(_):
        start, done = time.perf_counter(), 0
        with closing(answers(port, query)) as coming:
            while (spent := time.perf_counter() - start) < STRETCH:
                next(coming)
                done += 1
        return done / spent

    with ThreadPoolExecutor(clients) as pool:
        return sum(pool.map(client, range(clients)))


def compare(name, query, ports):
    theirs, ours = (next(answers(port, query)) for port in ports)
    assert ours == theirs, f"the answers to {name} differ"
    cells = []
    for clients in CLIENTS:
        turns = [[rate(port, query, clients) for port in ports] for _ in range(TURNS)]
        if clients == 1:
            cells += [1000 / statistics.median(rates) for rates in zip(*turns, strict=True)]
        cells.append(statistics.median(ours / theirs for theirs, ours in turns))
    return [name, *cells]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder) / "store"
        with Folk(store) as folk:
            folk.load(DATA / "lastfm" / "lastfm.ttl.gz", DATA / "lastfm" / "genres.ttl")
        with oxigraph(shutil.copytree(store, f"{store}-copy")) as port, Server(store) as server:
            ports = (port, server.http.base_url.port)
            print_table(
                [
                    "query",
                    "Oxigraph, ms",
                    "ours, ms",
                    *(f"throughput, {n} at once" for n in CLIENTS),
                ],
                (compare(name, query, ports) for name, query in QUERIES.items()),
            )
