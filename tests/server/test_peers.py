import io
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest

from sparqlfolk import Folk
from tests.server.servers import Server, eventually
from tests.tagging import load

ANN, BOB = "<urn:sparqlfolk:peer:ann>", "<urn:sparqlfolk:peer:bob>"
DESKTOP = """
    :report nao:hasTag [ nao:prefLabel "Jazz" ] ; dc:title "A secret title" ; dc:creator :boss .
    :letter nao:hasTag :t1 . :t1 nao:prefLabel "bebop" .
    :me foaf:mbox <mailto:secret@example.org> ."""
BOOKMARKS = b"""<!DOCTYPE NETSCAPE-Bookmark-file-1><DL>
    <DT><A HREF="http://example.org/report" ADD_DATE="1700000000" TAGS="jazz">A secret note</A>
    <DT><A HREF="http://example.org/secret" PRIVATE="1" TAGS="secret">Mine</A></DL>"""
ASSIGNMENTS = """SELECT (REPLACE(STR(?user), ".*/", "") AS ?u) (LCASE(?label) AS ?t) ?resource {
    SERVICE folk:assignments { [] folk:user ?user ; folk:label ?label ; folk:resource ?resource }
}"""


@pytest.fixture(scope="module")
def _centre(tmp_path_factory):
    peers = {"SPARQLFOLK_PEER": "ann=anns-token bob=bobs-token"}
    with Server(tmp_path_factory.mktemp("centre") / "s", token="root", environment=peers) as server:
        yield server


@pytest.fixture
def centre(_centre):
    _centre.write("DROP ALL")
    return _centre


@pytest.fixture
def desktop(tmp_path):
    with Folk(tmp_path / "ann") as folk:
        load(folk, DESKTOP)
    return tmp_path / "ann"


@contextmanager
def watching(*arguments):
    """Yields the standard error of `push --watch`."""
    command = [sys.executable, "-m", "sparqlfolk", "push", "--watch", "--interval", "0.05"]
    with subprocess.Popen([*command, *arguments], stderr=subprocess.PIPE, text=True) as watcher:
        try:
            yield watcher.stderr
        finally:
            watcher.terminate()
    assert watcher.returncode == 0


def test_only_the_tagging_data_reaches_the_centre(cli, centre, desktop, tmp_path):
    with Folk(tmp_path / "bob") as folk:
        folk.load(io.BytesIO(BOOKMARKS))
    assert "2 assignments" in cli("push", desktop, centre.url, "--token", "anns-token").stderr
    assert "private: 1" in cli("push", tmp_path / "bob", centre.url, "--token", "bobs-token").stderr
    assert sorted(centre.select(ASSIGNMENTS)) == [
        ("ann", "bebop", "http://example.org/letter"),
        ("ann", "jazz", "http://example.org/report"),
        ("bob", "jazz", "http://example.org/report"),
    ]
    everything = centre.http.get("/store").text
    assert "secret" not in everything and "boss" not in everything
    assert centre.ask(f"GRAPH {BOB} {{ ?post ?when '2023-11-14T22:13:20Z'^^xsd:dateTime }}")
    revision = centre.metric("revision")
    cli("push", desktop, centre.url, "--token", "anns-token")
    assert centre.metric("revision") == revision


def test_a_store_of_many_users_ranks_the_same_at_the_centre(cli, centre, club_server):
    for store in (club_server.url, club_server.store):
        assert "Sent" in cli("push", store, centre.url, "--token", "root", "--user", "club").stderr
    options = ("folkrank", "--prefer", "jazz", "--among", "tag", "--outputs", "label,score")
    assert cli("run", centre.url, *options).stdout == cli("run", club_server.url, *options).stdout


def test_watching_follows_changes_and_the_centres_views_follow(cli, centre, desktop):
    with watching(desktop, centre.url, "--token", "anns-token"):
        eventually(lambda: centre.ask(f"GRAPH {ANN} {{ ?tag muto:tagLabel 'bebop' }}"))
        centre.write("""INSERT DATA { GRAPH folk:catalog {
            view:top folk:procedure folk:pagerank ; folk:refresh "auto" } }""")
        assert centre.ask("GRAPH view:top { <http://example.org/letter> folk:rank ?rank }")
        for number in range(3):
            cli("update", desktop, f"INSERT DATA {{ <x:r{number}> nao:hasTag <x:soul> }}")
        cli("update", desktop, "DELETE WHERE { <http://example.org/letter> ?p ?o }")
        eventually(lambda: not centre.ask("GRAPH view:top { <http://example.org/letter> ?p ?o }"))
        assert centre.ask("GRAPH view:top { <x:r2> folk:rank ?rank }")


def test_watching_waits_for_a_centre_that_is_away(desktop, tmp_path):
    with socket.socket() as reserved:
        reserved.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        reserved.bind(("127.0.0.1", 0))
        port = reserved.getsockname()[1]
        with watching(desktop, f"http://127.0.0.1:{port}", "--user", "ann") as told:
            assert any("Trying again" in line for line in told)
            with Server(tmp_path / "centre", "--port", port) as late:
                eventually(lambda: late.ask(f"GRAPH {ANN} {{ ?tag muto:tagLabel 'bebop' }}"))


@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("PUT", "/store?graph=urn:sparqlfolk:peer:bob", "<x:s> <x:p> 1 ."),
        ("POST", "/store?default", "<x:s> <x:p> 1 ."),
        ("POST", "/store", "<x:s> <x:p> 1 ."),
        ("DELETE", "/store", ""),
        ("DELETE", "/store?graph=urn:sparqlfolk:peer:bob", ""),
        ("PUT", "/store?graph=urn:sparqlfolk:peer:ann", f"{BOB} {{ <x:s> <x:p> 1 }}"),
        ("POST", "/load?graph=urn:sparqlfolk:peer:ann", f"{BOB} {{ <x:s> <x:p> 1 }}"),
        ("POST", "/update", "DROP ALL"),
        ("POST", "/api/views", '{"refresh": null}'),
        ("GET", "/backup", ""),
    ],
)
def test_a_peers_token_writes_nothing_else(method, path, body, centre):
    centre.write(f"INSERT DATA {{ GRAPH {BOB} {{ <x:bobs> <x:p> 1 }} }}")
    before = centre.http.get("/store").text
    kind = "application/sparql-update" if path == "/update" else "application/trig"
    headers = {"Authorization": "Bearer anns-token", "Content-Type": kind}
    response = centre.http.request(method, path, content=body, headers=headers)
    assert response.status_code == (400 if path.endswith("peer:ann") and method == "PUT" else 403)
    assert centre.http.get("/store").text == before


def test_a_push_needs_the_right_token(cli, centre, desktop):
    assert "needs a token" in cli("push", desktop, centre.url, "--user", "ann", ok=False).stderr
    assert "not valid" in cli("push", desktop, centre.url, "--token", "x", ok=False).stderr
    as_bob = cli("push", desktop, centre.url, "--token", "anns-token", "--user", "bob", ok=False)
    assert "peer:ann" in as_bob.stderr
    assert "No store" in cli("push", desktop / "absent", centre.url, ok=False).stderr
    assert not centre.ask("GRAPH ?g { ?s ?p ?o }")
