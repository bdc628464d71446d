import pickle
import sys

import pytest
import rdflib
from pyoxigraph import NamedNode, QueryResultsFormat, parse_query_results
from rdflib.compare import isomorphic

from sparqlfolk import Folk, FolkError

ODD_ROWS = (
    r"""SELECT ?x { VALUES ?x { UNDEF "a\tb\n\"" "é"@fr 1.5e0 <<( <x:s> <x:p> 1 )>> UNDEF } }"""
)


def test_rows_are_terms_by_name_and_by_position(club):
    rows = club.run("folkrank", prefer="bebop", among="tag", limit=2)
    node, _, score, _ = rows[0]
    assert rows[0]["node"] == node == NamedNode("http://example.org/club/desktop/chiara-bebop")
    assert list(dict(rows[0])) == ["node", "kind", "score", "rank"]
    frame = rows.to_pandas()
    assert frame.iloc[0].tolist() == [node.value, "tag", float(score.value), 1]
    assert pickle.loads(pickle.dumps(rows))[1]["rank"].value == "2"


@pytest.mark.parametrize("format", ["tsv", "json", "xml"])
def test_serialized_rows_read_back(folk, format):
    rows = folk.query(ODD_ROWS)
    read = parse_query_results(rows.serialize(format), QueryResultsFormat.from_extension(format))
    assert len(rows) == 6
    assert list(map(tuple, read)) == rows


def test_rdflib_graphs_go_in_and_out(folk):
    graph = rdflib.Graph().parse(data='<x:s> <x:p> [ <x:q> "a"@en, "b", 3 ] .', format="turtle")
    folk.load(graph)
    assert isomorphic(folk.query("CONSTRUCT WHERE { ?s ?p ?o }").to_rdflib(), graph)


def test_the_default_graph_is_a_union_on_request():
    for union in (False, True):
        folk = Folk(union_default_graph=union)
        folk.update("INSERT DATA { GRAPH <x:g> { <x:s> <x:p> 1 } }")
        assert folk.query("ASK { ?s ?p ?o }") == union
        assert not folk.query("ASK FROM <x:other> { ?s ?p ?o }")


def test_a_plugin_is_found_by_its_entry_point(tmp_path, monkeypatch, caplog):
    (tmp_path / "greeting.py").write_text(
        "from sparqlfolk import Table, procedure\n"
        "@procedure({'word': 'A word.'})\n"
        "def say_hello(context): return Table([{'word': 'hello'}])\n"
    )
    (described := tmp_path / "greeting-1.dist-info").mkdir()
    (described / "METADATA").write_text("Name: greeting\nVersion: 1\n")
    (described / "entry_points.txt").write_text(
        "[sparqlfolk.procedures]\nhello = greeting:say_hello\nbroken = greeting:absent\n"
    )
    without = Folk()
    with pytest.raises(FolkError, match="No procedure"):
        without.run("sayHello")
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path)])
    assert Folk().query("ASK { SERVICE folk:sayHello { [] folk:word 'hello' } }")
    assert "greeting:absent cannot be loaded" in caplog.text
