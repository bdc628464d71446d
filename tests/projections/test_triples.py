"""The triples, and all that a tag cloud derives from them, follow writes."""

import dataclasses

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pyoxigraph import Quad, Store

from sparqlfolk import Folk
from sparqlfolk.procedures import Context, Table, procedure
from sparqlfolk.projections.cloud.index import cloud_index
from sparqlfolk.projections.source import Source
from sparqlfolk.projections.triples import triples
from tests.procedures.exploring.oracle import EX, holding, knowledge_bases, statements

graphs = st.sampled_from(["{}", "GRAPH :g {{ {} }}"])
some_data = st.builds(str.format, graphs, st.lists(statements, max_size=5).map(" ".join))
writes = st.one_of(
    some_data.map("INSERT DATA {{ {} }}".format),
    some_data.map("DELETE DATA {{ {} }}".format),
    st.sampled_from(
        [
            "DELETE WHERE { ?s owl:sameAs ?o }",
            "DELETE WHERE { :i1 ?p ?o }",
            "DELETE WHERE { ?s ?p ?o }",
            "DELETE { ?s :p0 ?o } INSERT { GRAPH :g { ?s :p9 [ :p0 ?o ] } } WHERE { ?s :p0 ?o }",
            'INSERT DATA { :i2 :p1 "01"^^xsd:int, "tab\\t"@en, <<( :i1 :p1 1.50 )>> }',
            'DELETE DATA { :i2 :p1 1, "tab\\t"@en }',
            "INSERT { GRAPH :g { ?s ?p ?o } } WHERE { ?s ?p ?o }",
            "DROP SILENT GRAPH :g",
        ]
    ),
)


def plain(value):
    if dataclasses.is_dataclass(value):
        value = tuple(getattr(value, field.name) for field in dataclasses.fields(value))
    return list(map(plain, value)) if isinstance(value, tuple) else np.asarray(value).tolist()


def projected(folk):
    found = []

    @procedure(outputs={})
    def look(context: Context) -> Table:
        found.extend([triples(context.source), cloud_index(context.source)])
        return Table([])

    folk.register(look)
    folk.run("look")
    return plain(tuple(found))


@settings(max_examples=25)
@given(knowledge_bases, st.lists(st.lists(writes, min_size=1, max_size=2), max_size=4))
def test_patched_equals_fresh(turtle, rounds):
    store = Store()
    folk = holding(turtle)
    projected(folk)
    for updates in rounds:
        for update in updates:
            folk.update(f"PREFIX : <{EX}> {update}")
        store.clear()
        quads = folk.query("SELECT ?s ?p ?o { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }")
        store.extend(Quad(*quad) for quad in quads)
        assert projected(folk) == projected(Folk(store))


def test_a_small_write_does_not_read_the_store_again(tmp_path, monkeypatch):
    with Folk(tmp_path / "store") as folk:
        folk.update("INSERT DATA { <x:a> a <x:C> ; <x:p> 1 . <x:b> a <x:C> }")
        assert len(folk.run("instances", with_="x:C")) == 2
        folk.update("INSERT DATA { <x:c> a <x:D> . <x:D> rdfs:subClassOf <x:C> }")
        folk.update("DELETE DATA { <x:a> a <x:C> }")
    monkeypatch.delattr(Source, "solutions")
    with Folk(tmp_path / "store") as folk:
        assert [row[0].value for row in folk.run("instances", with_="x:C")] == ["x:b", "x:c"]
