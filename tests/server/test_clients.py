"""Other people's clients, as they come."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore
from SPARQLWrapper import SPARQLWrapper

from tests.server.servers import Server
from tools.generate import ROOT

COMUNICA = shutil.which("comunica-sparql")
TOP_TAG = """PREFIX folk: <urn:sparqlfolk:> SELECT ?label { SERVICE folk:folkrank {
    [] folk:prefer "jazz" ; folk:among "tag" ; folk:limit 1 ; folk:label ?label } }"""
EX = rdflib.Namespace("http://example.org/")


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("method", "form"), [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")]
)
def test_sparqlwrapper_reads(method, form, club_server):
    def answer(query, format):
        client = SPARQLWrapper(club_server.url + "/sparql", returnFormat=format)
        client.setMethod(method)
        client.setRequestMethod(form)
        client.setQuery(query)
        return client.queryAndConvert()

    assert answer(TOP_TAG, "json")["results"]["bindings"][0]["label"]["value"] == "jazz"
    assert answer(TOP_TAG, "xml").getElementsByTagName("literal")[0].firstChild.data == "jazz"
    assert answer(TOP_TAG, "csv").split() == [b"label", b"jazz"]
    for format in ("xml", "json-ld"):
        assert len(answer("CONSTRUCT WHERE { ?s skos:broader ?o } LIMIT 3", format)) == 3


def test_sparqlwrapper_writes(server):
    client = SPARQLWrapper(server.url + "/query", server.url + "/update")
    client.setMethod("POST")
    client.setQuery("INSERT DATA { <x:s> <x:p> 'é' }")
    client.query()
    assert server.ask("<x:s> <x:p> 'é'")


def test_rdflibs_store_reads_and_writes(server):
    store = SPARQLUpdateStore(server.url + "/query", server.url + "/update")
    graph, text = rdflib.Graph(store, EX.graph), rdflib.Literal('a "b"\n', "en")
    graph.add((EX.s, EX.p, text))
    graph.addN((EX.s, EX.q, rdflib.Literal(number), graph) for number in range(3))
    assert len(graph) == 4 and graph.value(EX.s, EX.p) == text
    graph.remove((None, EX.q, None))
    graph.update("INSERT { ?o ?p ?s } WHERE { ?s ?p ?x BIND(?p AS ?o) }")
    assert len(graph.query("SELECT * { ?s ?p ?o }")) == 2
    assert list(store.contexts()) == [EX.graph]
    store.remove_graph(graph)
    assert not server.ask("GRAPH ?g {}")


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_curl_uploads_and_asks(server, tmp_path):
    (file := tmp_path / "data.ttl").write_text("<x:s> <x:p> 1 .\n" + "# padding\n" * 200_000)
    curl, url = ("curl", "--silent", "--fail"), server.url
    output(*curl, "-T", file, "-H", "Content-Type: text/turtle", f"{url}/store?default")
    output(*curl, "-F", f"file=@{file}", f"{url}/store?graph=x:g")
    output(*curl, "--data-urlencode", "update=INSERT DATA { <x:s> <x:p> 2 }", f"{url}/update")
    query = "query=SELECT ?o { { ?s ?p ?o } UNION { GRAPH <x:g> { ?s ?p ?o } } } ORDER BY ?o"
    answer = output(
        *curl, "-G", "-H", "Accept: text/csv", "--data-urlencode", query, f"{url}/sparql"
    )
    assert answer.split() == ["o", "1", "1", "2"]


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_manuals_example_runs(club_directory, tmp_path, monkeypatch):
    (script,) = re.findall(r"```sh\nURL=.*?\n(.*?)```", (ROOT / "docs/server.md").read_text(), re.S)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    with Server(shutil.copytree(club_directory, tmp_path / "store")) as server:
        monkeypatch.setenv("URL", server.url)
        printed = output("bash", "-e", "-c", script)
    assert printed.split()[:2] == ["tag", "jazz"] and "urn:x:B" in printed


@pytest.mark.skipif(not COMUNICA, reason="npm's @comunica/query-sparql is not on the PATH")
def test_comunica_finds_the_endpoint_and_reads_and_writes(server, club_server):
    output(COMUNICA, server.url + "/sparql", "INSERT DATA { <http://x/s> <http://x/p> 'é' }")
    found = output(COMUNICA, server.url + "/sparql", "SELECT ?o { ?s ?p ?o }")
    assert json.loads(found) == [{"o": '"é"'}]
    assert json.loads(output(COMUNICA, club_server.url + "/sparql", TOP_TAG)) == [
        {"label": '"jazz"'}
    ]
