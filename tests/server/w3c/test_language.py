"""The W3C suites of queries, updates, result formats and federation: over HTTP, and bare.

The remote hosts that they name, and the base of their relative IRIs, are a mock on loopback.
"""

import csv
import re
from contextlib import suppress

import pyoxigraph as ox
import pytest
import rdflib

from tests.server.servers import Server
from tests.server.w3c import manifests
from tests.server.w3c.endpoints import Bare, RefusedError, Served, mock_services
from tests.server.w3c.manifests import MF, QT, RS, UT, canonical, path_of, solutions

SIZES = {"query": 328, "update": 157, "results": 10, "fed": 10}
_LANGUAGE = "GROUP_CONCAT keeps a language tag that all its values share."
_GRAPH = "GRAPH ?g is moved into the triple patterns, past subqueries, VALUES and MINUS."
_EMPTY_PATH = "A path of length zero does not match a constant that the graph lacks."
EXCLUDED = {
    "aggregates/agg-groupconcat-04": _LANGUAGE,
    "aggregates/agg-groupconcat-06": _LANGUAGE,
    "aggregates/agg-empty-group-count-graph": _GRAPH,
    "bindings/graph": _GRAPH,
    "negation/graph-minus": _GRAPH,
    "functions/bnode01": "BNODE gives the same node for the same text in every solution.",
    "property-path/zero_or_more_set_start": _EMPTY_PATH,
    "property-path/zero_or_more_set_end": _EMPTY_PATH,
    "property-path/zero_or_one_set_start": _EMPTY_PATH,
    "property-path/zero_or_one_set_end": _EMPTY_PATH,
    "csv-tsv-res/csv03": "Numbers are kept by value, so 1.0E6 comes back as 1000000.",
    "service/service5": "SERVICE ?variable is evaluated before the pattern that binds it.",
}
"""The tests that fail, with the reason. Bare pyoxigraph fails each of them too."""

REMOTE = re.compile(
    r"http://(example\d?\.org/(?:sparql|faraway)|invalid\.endpoint\.org)|somescheme://"
)
MEDIA_TYPES = {
    ".srx": "application/sparql-results+xml",
    ".srj": "application/sparql-results+json",
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".ttl": "application/sparql-results+json",
}


@pytest.fixture(scope="module")
def mock():
    with mock_services() as running:
        yield running


@pytest.fixture(scope="module")
def served(data, mock, tmp_path_factory):
    host = mock.url.removeprefix("http://")
    with Server(tmp_path_factory.mktemp("w3c") / "store", "--allow-host", host) as server:
        yield Served(server)


@pytest.mark.parametrize("suite", SIZES)
def test_all_that_bare_pyoxigraph_passes_passes_over_http(suite, data, mock, served):
    tests = manifests.entries(data / "w3c-sparql11" / f"manifest-sparql11-{suite}.ttl")
    assert len(tests) == SIZES[suite]
    bare, ours = (
        {name: why for name, test in tests.items() if (why := Case(test, mock, each).failure())}
        for each in (Bare(), served)
    )
    print(f"{suite}: {len(tests) - len(ours)} of {len(tests)} pass; bare, {len(tests) - len(bare)}")
    assert {name: why for name, why in ours.items() if name not in bare} == {}
    assert ours.keys() == EXCLUDED.keys() & tests.keys()


class Case:
    def __init__(self, test, mock, endpoint):
        self.test, self.mock, self.endpoint = test, mock, endpoint
        self.action = test.value(MF.action)

    def failure(self):
        kind = self.test.value(rdflib.RDF.type).identifier.fragment
        try:
            if "Syntax" in kind:
                assert self.parses() == kind.startswith("Positive"), "the parser disagrees"
            elif kind == "UpdateEvaluationTest":
                self.check_update()
            else:
                self.check_query()
        except (AssertionError, SyntaxError, RefusedError) as error:
            return repr(error)[:500]
        return None

    def parses(self):
        self.endpoint.reset([])
        try:
            with suppress(RefusedError):
                if path_of(self.action).suffix == ".ru":
                    self.endpoint.update(self.sparql(self.action))
                else:
                    self.endpoint.query(self.sparql(self.action), MEDIA_TYPES[".srj"])
        except SyntaxError:
            return False
        return True

    def check_update(self):
        self.endpoint.reset(self.state(self.action))
        self.endpoint.update(self.sparql(self.action.value(UT.request)))
        expected = self.state(self.test.value(MF.result))
        assert canonical(self.endpoint.quads()) == canonical(expected), "other quads"

    def check_query(self):
        self.prepare()
        text, result = self.sparql(self.action.value(QT.query)), self.test.value(MF.result)
        suffix = path_of(result).suffix
        content = self.endpoint.query(text, MEDIA_TYPES[suffix])
        if suffix == ".csv":
            assert cells(content.decode()) == cells(self.text(result)), "other cells"
            return
        syntax = ox.QueryResultsFormat.from_media_type(MEDIA_TYPES[suffix])
        if suffix != ".ttl":
            expected = manifests.parsed_results(self.text(result), syntax)
        elif str(RS) in self.text(result):
            expected = manifests.result_set(self.quads(result))
        else:
            found = ox.parse(content, ox.RdfFormat.N_QUADS)
            assert canonical(found) == canonical(self.quads(result)), "other triples"
            return
        found = manifests.parsed_results(content, syntax)
        if not isinstance(expected, bool):
            ordered = suffix != ".ttl" and "ORDER BY" in text.upper().rpartition("}")[2]
            found, expected = solutions(found, ordered), solutions(expected, ordered)
        assert found == expected, "other results"

    def prepare(self):
        quads = [quad for file in self.action.objects(QT.data) for quad in self.quads(file)]
        for file in self.action.objects(QT.graphData):
            quads += self.quads(file, ox.NamedNode(self.address(file)))
        self.endpoint.reset(quads)
        self.mock.endpoints.clear()
        for service in self.action.objects(QT.serviceData):
            remote = self.mock.endpoints[self.local(service.value(QT.endpoint).identifier)] = Bare()
            remote.reset(self.quads(service.value(QT.data)))

    def state(self, described):
        quads = [quad for file in described.objects(UT.data) for quad in self.quads(file)]
        for graph in described.objects(UT.graphData):
            name = ox.NamedNode(str(graph.value(rdflib.RDFS.label)))
            quads += self.quads(graph.value(UT.graph), name)
        return quads

    def quads(self, file, graph=None):
        syntax = ox.RdfFormat.from_extension(path_of(file).suffix[1:])
        found = ox.parse(
            self.text(file), syntax, base_iri=self.address(file), rename_blank_nodes=True
        )
        return [ox.Quad(*quad.triple, graph) for quad in found]

    def sparql(self, file):
        return f"BASE <{self.address(file)}> {self.text(file)}"

    def text(self, file):
        return self.local(path_of(file).read_bytes().decode())

    def address(self, file):
        return f"{self.mock.url}/{path_of(file).name}"

    def local(self, text):
        return REMOTE.sub(lambda found: f"{self.mock.url}/{found[1] or ''}", text)


def cells(text):
    """Blank node labels, and the order of the columns of `SELECT *`, are free."""
    return [
        {name: re.sub("^_:.*", "_:", cell) for name, cell in row.items()}
        for row in csv.DictReader(text.splitlines())
    ]
