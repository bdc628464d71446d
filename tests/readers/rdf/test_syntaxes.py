import json

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, parse, serialize

from sparqlfolk.readers.options import RDF_FORMATS
from tests.readers.loaded import canonical, file, load, load_text

iris = st.sampled_from([NamedNode(f"http://e/{name}") for name in ("a", "é", "b#c")])
nodes = iris | st.sampled_from([BlankNode("x"), BlankNode("y")])
words = st.text(st.sampled_from("a \"'<>&\\\n#@_:[(é😀"), max_size=8).map(lambda text: f"a{text}a")
literals = words.map(Literal) | words.map(lambda text: Literal(text, language="en"))
graphs = st.lists(st.builds(Quad, nodes, iris, nodes | literals), min_size=1, max_size=8)


@pytest.mark.parametrize("syntax", RDF_FORMATS)
@settings(max_examples=15)
@given(quads=graphs, name=st.sampled_from(["data", "data.ttl", "data.rdf", "data.csv"]))
def test_what_oxigraph_writes_is_read_back_under_any_name(syntax, quads, name):
    loaded = load_text(serialize(quads, format=RDF_FORMATS[syntax]), name, strict=True)
    assert canonical(loaded.quads) == canonical(quads)


def test_named_graphs_survive_a_wrong_extension():
    for text in ("<urn:s> <urn:p> <urn:o> <urn:g> .", "<urn:g> { <urn:s> <urn:p> <urn:o> }"):
        (quad,) = load_text(text, "data.nt").quads
        assert quad.graph_name == NamedNode("urn:g")


@pytest.mark.parametrize("syntax", ["ttl", "nt", "rdf", "jsonld"])
def test_blank_nodes_are_stable_and_belong_to_their_file(syntax):
    def written(value):
        text = f"[] <http://e/p> [ <http://e/q> {value} ] . _:x <http://e/p> 0 ."
        content = serialize(parse(text, RdfFormat.TURTLE), format=RDF_FORMATS[syntax])
        return text if syntax == "ttl" else content

    one, other = written(1), written(2)
    assert load_text(one).quads == load_text(one).quads
    assert len(load(file(one), file(other)).quads) == 6


def test_many_anonymous_nodes_keep_their_identity(monkeypatch):
    monkeypatch.setattr("sparqlfolk.readers.rdf.blank_nodes._LABELS_IN_MEMORY", 10)
    text = "[] <http://e/p> " + ", ".join(["[]"] * 3000) + " ."
    quads = load_text(text).quads
    assert (len(quads), len({quad.subject for quad in quads})) == (3000, 1)


@pytest.mark.parametrize("order", [("@id", "@type", "urn:p"), ("urn:p", "@type", "@id")])
def test_large_json_ld_in_any_order_of_keys(order, monkeypatch):
    monkeypatch.setattr("sparqlfolk.readers.rdf.jsonld._LARGE", 0)
    node = {"@id": "urn:s", "@type": "urn:T", "urn:p": {"urn:q": 1}}
    text = json.dumps([{key: node[key] for key in order}])
    assert canonical(load_text(text).quads) == canonical(parse(text, RdfFormat.JSON_LD))


def test_a_users_rdf_goes_to_a_graph_that_says_whose_it_is():
    loaded = load_text("<urn:s> <urn:p> <urn:o> .", user="ann")
    query = "SELECT ?g ?name { GRAPH ?g { <urn:s> ?p ?o . ?g folk:owner/foaf:name ?name } }"
    assert loaded.select(query) == {("graph/ann", "ann")}


def test_rdflib_graphs():
    text = '<urn:s> <urn:p> "x"@en, [ <urn:q> 1 ] .'
    graph = rdflib.Graph().parse(data=text, format="turtle")
    assert canonical(load(graph).quads) == canonical(parse(text, RdfFormat.TURTLE))


GROUND = ['"(["', "'_:'", '"""a"\n#[]"""', "<urn:a#(_:>", r"e:a\(_", '""', "1 # [\n", r'"\"~"']
BLANK = ["[]", "(1)", "_:x", "<< e:a e:b e:c >>", "1 ~", "1 {| e:p 1 |}"]


@given(st.lists(st.sampled_from(GROUND + BLANK), min_size=1, max_size=4), st.integers(1, 30))
def test_no_blank_node_hides_among_strings_and_comments(objects, window):
    text = "PREFIX e: <http://e/>\n" + "".join(f"e:s e:p {value} .\n" for value in objects)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sparqlfolk.readers.limits.MEGABYTE", window)
        quads, again = load_text(text).quads, load_text(text).quads
    assert quads == again
    assert "_:x ." not in str([f"{quad} ." for quad in quads])
    assert len(quads) == len(set(parse(text, RdfFormat.TURTLE)))
