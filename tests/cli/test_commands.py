import csv
import io
import json
import subprocess
import sys

import pytest
from pyoxigraph import RdfFormat, parse

from sparqlfolk import Folk
from tests.tagging import EX, PROLOGUE, muto, random_assignments

ASSIGNMENTS = random_assignments(1)


@pytest.fixture
def store(cli, tmp_path):
    (tmp_path / "tags.ttl").write_text(PROLOGUE + muto(ASSIGNMENTS))
    assert cli("load", tmp_path / "store", tmp_path / "tags.ttl").stdout == ""
    return tmp_path / "store"


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "sparqlfolk", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "query" in done.stdout
    imported = {line.rpartition("| ")[2].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numba", "scipy", "numpy", "pyarrow", "rdflib"}


def test_run_writes_the_outputs_as_csv_and_the_solver_aside(cli, store):
    done = cli("run", store, "folkrank", "--prefer", "t0", "--among=tag", "--format", "csv")
    header, first, *_ = csv.reader(io.StringIO(done.stdout))
    assert (header, first[:2]) == (["node", "kind", "score", "rank"], [EX + "t0", "tag"])
    assert "solver: exact" in done.stderr
    assert (
        "solver: local" in cli("run", store, "pagerank", "--exact", "false", "--prefer=t0").stderr
    )
    assert "solver: exact" in cli("run", "-f", "json", store, "pagerank", "--exact").stderr


def test_run_in_an_rdf_format_gives_the_triples_of_the_view(cli, store):
    printed = cli("run", store, "folkrank", "--prefer", "t0", "--format", "nt").stdout
    cli("view", "create", store, "v", "folkrank", "--prefer", "t0")
    kept = cli("dump", store, "--graph", "view:v", "--format", "nt").stdout
    assert sorted(printed.splitlines()) == sorted(kept.splitlines()) != []


def test_a_procedure_has_its_own_help(cli):
    assert "folkrank" in cli("run", "--help").stdout
    for arguments in (["run"], ["run", "STORE"], ["view", "create", "STORE", "NAME"]):
        text = cli(*arguments, "folkrank", "--help").stdout
        assert all(word in text for word in ("--prefer", "20.", "score"))


def test_a_query_is_text_a_file_or_standard_input(cli, store, tmp_path):
    query = "SELECT (COUNT(*) AS ?n) { ?post muto:hasTag ?tag }"
    (tmp_path / "count.rq").write_text(query, encoding="utf-16")
    for given in (query, tmp_path / "count.rq", "-"):
        printed = cli("query", store, given, "--format", "json", input=query).stdout
        assert json.loads(printed)["results"]["bindings"][0]["n"]["value"] == str(len(ASSIGNMENTS))


@pytest.mark.parametrize("format", ["table", "ttl", "nt", "jsonld", "xml"])
def test_triples_come_in_each_syntax(cli, store, format):
    printed = cli("query", store, "CONSTRUCT { <x:s> a 'é' } {}", "-f", format).stdout
    [quad] = parse(printed, RdfFormat.from_extension(format) or RdfFormat.TURTLE)
    assert quad.object.value == "é"


def test_ask_and_tables(cli, store):
    assert cli("query", store, "ASK {}").stdout == "true\n"
    assert (
        json.loads(cli("query", store, "ASK { ?s a 1 }", "-f", "json").stdout)["boolean"] is False
    )
    printed = cli("query", store, r"SELECT * { VALUES (?a ?b) { ('\u001b[2J' 1) (skos:x 10) } }")
    assert printed.stdout.splitlines() == [
        "a         b",
        "-------  --",
        r"\x1b[2J   1",
        "skos:x   10",
    ]


def test_views_and_info(cli, store):
    cli("view", "create", store, "v", "folkrank", "--prefer", "t0", "--limit", "1")
    cli("view", "create", store, "own", "CONSTRUCT WHERE { ?s a ?o }", "--auto")
    cli("update", store, "INSERT DATA { <x:r> nao:hasTag <x:t> }")
    listed = list(csv.reader(io.StringIO(cli("view", "list", store, "-f", "csv").stdout)))
    assert [row[:5] for row in listed[1:]] == [
        ["own", "fresh", "", "auto", "0"],
        ["v", "stale", "folkrank", "manual", "9"],
    ]
    assert "view:v is fresh" in cli("view", "refresh", store).stderr
    cli("view", "drop", store, "own")
    info = cli("info", store).stdout
    assert f"{len(ASSIGNMENTS) + 1} assignments" in info
    assert all(word in info for word in ("MUTO", "the graph itself", "fresh"))
    assert "own" not in info


@pytest.mark.parametrize("name", ["all.nq", "all.trig.gz", "all.ttl", "all.jsonld.xz"])
def test_a_dump_loads_again(cli, store, tmp_path, name):
    cli("dump", store, "-o", tmp_path / name)
    cli("load", tmp_path / "again", tmp_path / name)
    first, second = (cli("run", at, "pagerank", "-f", "csv") for at in (store, tmp_path / "again"))
    assert first.stdout == second.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "folkrank", "--prefer", "t00"], 'Did you mean "t0"'),
        (["run", "folkrank", "--prefr", "t0"], "--prefer"),
        (["run", "folkrnk"], 'Did you mean "folkrank"'),
        (["run", "pagerank", "--alpha", "0.9"], "sum to 1"),
        (["query", "SELECT * {"], "Syntax error at line 1"),
        (["query", "absent.rq"], "No file absent.rq"),
        (["query", "SELECT * {}", "--format", "ttl"], "cannot be written"),
        (["dump", "--graph", "x:absent"], "No graph"),
    ],
)
def test_a_mistake_gives_one_message(cli, store, arguments, message):
    done = cli(arguments[0], store, *arguments[1:], ok=False)
    assert (done.stdout, done.stderr.count("Error:")) == ("", 1)
    assert message in done.stderr


def test_a_locked_store_is_named(cli, store):
    with Folk(store):
        assert "is locked" in cli("info", store, ok=False).stderr


@pytest.mark.parametrize(
    "arguments",
    [
        "info @",
        "query @ ASK{}",
        "run @ pagerank",
        "dump @",
        "view list @",
        "backup @ copy",
        "load @ absent.ttl",
        "update @ {",
    ],
)
def test_a_mistyped_path_leaves_no_store(cli, tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    cli(*arguments.replace("@", "mistyped").split(), ok=False)
    assert list(tmp_path.iterdir()) == []
