"""Each command gives the same with a server's URL as with the store's directory."""

import gzip
import socket

import pytest
from pyoxigraph import RdfFormat, Store, parse

from tests.server.servers import Server

LABELS = "SELECT ?tag ?label { ?tag skos:prefLabel ?label } ORDER BY ?tag ?label LIMIT 5"


@pytest.mark.parametrize(
    "command",
    [
        ("query", LABELS),
        ("query", LABELS, "--format", "xml"),
        ("query", "ASK { ?s a skos:Concept }"),
        ("query", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "--union-default-graph"),
        ("query", "CONSTRUCT { <x:s> <x:p> 'é\\n' } {}", "--format", "nt"),
        ("run", "folkrank", "--prefer", "jazz", "--prefer", "techno", "--limit", "3"),
        ("run", "folkrank", "--prefer", "jazz", "--outputs", "rank,label", "--format", "csv"),
        ("dump", "--graph", "folk:defaultGraph", "--format", "nt"),
    ],
    ids=lambda command: " ".join(command)[:40],
)
def test_a_reading_command_prints_the_same(command, cli, club_server, club_directory):
    name, *rest = command
    local, served = (cli(name, store, *rest) for store in (club_directory, club_server.url))
    assert local.stdout.strip()
    assert (served.stdout, served.stderr) == (local.stdout, local.stderr)


@pytest.mark.parametrize(
    "command",
    [
        ("query", "SELECT * {\n ?s ?p }"),
        ("query", "ASK { SERVICE <FORBIDDEN> {} }"),
        ("update", "DROP GRAPH <x:absent>"),
        ("run", "folkrank", "--prefer", "jaz"),
        ("dump", "--graph", "x:absent"),
    ],
    ids=lambda command: " ".join(command)[:40],
)
def test_a_failing_command_says_the_same(command, cli, club_server, club_directory, forbidden):
    name, *rest = (word.replace("FORBIDDEN", forbidden) for word in command)
    local, served = (cli(name, s, *rest, ok=False) for s in (club_directory, club_server.url))
    assert served.stderr == local.stderr


def test_files_are_loaded_and_views_kept(cli, server, tmp_path):
    url = server.url + "/sparql"
    (tmp_path / "tags.csv").write_text("user,tag,resource\nann,jazz,a\nbob,jazz,b\nbob,soul,b\n")
    (tmp_path / "bad.ttl").write_text("<x:a> <x:b> .")
    assert "bad.ttl, line 1" in cli("load", url, *tmp_path.iterdir(), ok=False).stderr
    assert not server.ask("?s ?p ?o")
    assert "3 rows" in cli("load", url, tmp_path / "tags.csv", "--graph", "x:g").stderr
    assert "3 assignments: 2 users" in cli("info", url).stdout

    assert "fresh" in cli("view", "create", url, "jazz", "folkrank", "--prefer", "jazz").stderr
    other = cli("view", "create", url, "jazz", "folkrank", "--prefer", "soul", ok=False)
    assert "Another view" in other.stderr
    assert "soul" in cli("view", "create", url, "s", "folkrank", "--prefer", "sol", ok=False).stderr
    cli("update", url, "DELETE WHERE { GRAPH ?g { ?post muto:hasCreator folk:data:user\\/ann } }")
    assert "jazz,stale" in cli("view", "list", url, "--format", "csv").stdout
    assert "view:jazz is fresh" in cli("view", "refresh", url).stderr
    assert 'Did you mean "jazz"' in cli("view", "refresh", url, "jaz", ok=False).stderr
    cli("view", "drop", url, "jazz")
    assert not server.ask("GRAPH view:jazz { ?s ?p ?o }")

    cli("dump", url, tmp_path / "all.nq.gz")
    with gzip.open(tmp_path / "all.nq.gz") as dumped:
        assert set(parse(dumped, RdfFormat.N_QUADS)) == set(
            parse(server.http.get("/store").content, RdfFormat.N_QUADS)
        )


def test_a_backup_made_while_serving_is_restored_by_serving_it(cli, server, tmp_path):
    server.write("INSERT DATA { <x:a> <x:p> 1 . GRAPH <x:g> { [] <x:p> 2 } }")
    cli("view", "create", server.url, "copy", "CONSTRUCT WHERE { ?s <x:p> ?o }")
    before = set(parse(server.http.get("/store").content, RdfFormat.N_QUADS))
    cli("backup", server.url, tmp_path / "copy")
    server.write("DROP ALL")
    assert "exists already" in cli("backup", server.url, tmp_path / "copy", ok=False).stderr
    assert set(Store.read_only(str(tmp_path / "copy"))) == before
    with Server(tmp_path / "copy") as restored:
        assert restored.ask("GRAPH folk:catalog { view:copy folk:status 'fresh' }")
        restored.write("INSERT DATA { <x:b> <x:p> 3 }")
        assert restored.ask("GRAPH folk:catalog { view:copy folk:status 'stale' }")
    assert not server.ask("?s ?p ?o")


def test_a_locked_store_names_its_server(cli, server):
    assert f"locked by the server at {server.url}." in cli("info", server.store, ok=False).stderr


def test_a_server_that_is_not_there_is_named_without_its_password(cli):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        told = cli("info", f"http://me:secret@{address}", ok=False).stderr
    assert f"No answer from a server at http://{address}" in told
    assert "secret" not in told
