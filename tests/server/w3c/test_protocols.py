"""The W3C suites of the SPARQL Protocol and the Graph Store Protocol."""

from http import HTTPStatus

import pyoxigraph as ox
import pytest
import rdflib

from tests.server.w3c.manifests import (
    CNT,
    HT,
    MF,
    UT,
    canonical,
    entries,
    members,
    parsed_results,
    path_of,
)

PREFIXES = {"/sparql/": "/sparql", "/gsp": "/store"}


@pytest.mark.parametrize(("suite", "size"), [("protocol", 34), ("graph-store-protocol", 13)])
def test_every_test_of_the_suite_passes(suite, size, data, server, subtests):
    tests = entries(data / "w3c-sparql11" / suite / "manifest.ttl")
    assert len(tests) == size
    for name, test in tests.items():
        with subtests.test(name):
            run(test, server)


def run(test, server):
    server.write("DROP ALL")
    for graph in test.objects(UT.graphData):
        server.http.put(
            "/store",
            params={"graph": str(graph.value(rdflib.RDFS.label))},
            content=path_of(graph.value(UT.graph)).read_bytes(),
            headers={"Content-Type": "application/n-triples"},
        ).raise_for_status()
    replaced = dict(PREFIXES)
    for request in members(test.value(MF.action).value(HT.requests)):
        path = str(request.value(HT.absolutePath))
        for old, new in replaced.items():
            path = path.replace(old, new, 1)
        method = str(request.value(HT.methodName))
        response = server.http.request(
            method, path, content=body(request), headers=headers(request)
        )
        check(response, expected := request.value(HT.resp))
        if variable := expected.value(MF.expectedLocation):
            replaced[str(variable)] = response.headers["Location"]


def check(response, expected):
    status = HTTPStatus(response.status_code)
    names = {f"StatusCode{status // 100}xx", status.phrase.replace(" ", "")}
    allowed = {each.identifier.fragment for each in expected.objects(MF.expectedStatus)}
    assert names & allowed, response.text
    media_type = response.headers.get("Content-Type")
    for name, value in headers(expected).items():
        assert response.headers[name] == value
    if content := body(expected):
        assert graph_of(response.content, media_type) == graph_of(content, media_type)
    kind = str(expected.value(MF.expectedFormat))
    if kind == "RDF":
        graph_of(response.content, media_type)
    elif kind in ("boolean", "tabular"):
        answer = parsed_results(response.content, ox.QueryResultsFormat.from_media_type(media_type))
        assert isinstance(answer, bool) == (kind == "boolean")
        if (truth := expected.value(MF.expectedBoolean)) is not None:
            assert answer == truth.toPython()


def body(message):
    part = message.value(HT.body)
    return part and part.value(CNT.chars).encode(str(part.value(CNT.characterEncoding)))


def headers(message):
    fields = members(message.value(HT.headers))
    return {str(each.value(HT.fieldName)): str(each.value(HT.fieldValue)) for each in fields}


def graph_of(content, media_type):
    return canonical(ox.parse(content, ox.RdfFormat.from_media_type(media_type)))
