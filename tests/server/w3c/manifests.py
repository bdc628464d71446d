"""Reading the W3C manifests, and comparing results as they prescribe."""

from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pyoxigraph as ox
import rdflib

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
RS = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/result-set#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")


def entries(manifest):
    """The tests of a manifest and of those that it includes, by name, as rdflib resources."""
    graph, found = rdflib.Graph().parse(manifest), {}
    for included in graph.objects(None, MF.include):
        for other in graph.items(included):
            found |= entries(path_of(other))
    for listed in graph.objects(None, MF.entries):
        for test in graph.items(listed):
            found[f"{manifest.parent.name}/{test.rpartition('#')[2]}"] = graph.resource(test)
    return found


def path_of(node):
    return Path(unquote(urlsplit(getattr(node, "identifier", node)).path))


def members(collection):
    return list(collection.items()) if collection else []


def canonical(quads):
    """Equal for datasets that differ only in blank node labels and in how values are spelled."""
    store = ox.Store()
    store.extend(quads)
    dataset = ox.Dataset(store)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def solutions(rows, ordered):
    """Rows, each a mapping of names to terms, in a form that can be compared."""
    quads, counts = [], Counter(frozenset(row.items()) for row in rows)
    numbered = (
        enumerate(row.items() for row in rows) if ordered else ((n, r) for r, n in counts.items())
    )
    for number, row in numbered:
        node = ox.BlankNode()
        quads.append(ox.Quad(node, ox.NamedNode("x:number"), ox.Literal(number)))
        quads += [ox.Quad(node, ox.NamedNode(f"x:v-{name}"), term) for name, term in row]
    return canonical(quads)


def parsed_results(content, syntax):
    """A boolean, or a list of rows."""
    answer = ox.parse_query_results(content, syntax)
    if isinstance(answer, ox.QueryBoolean):
        return bool(answer)
    names = [variable.value for variable in answer.variables]
    return [{name: row[name] for name in names if row[name] is not None} for row in answer]


def result_set(quads):
    """The rows of results that are written as RDF."""
    store = ox.Store()
    store.extend(quads)
    rows = {}
    pattern = "?set rs:solution ?row OPTIONAL { ?row rs:binding [ rs:variable ?n ; rs:value ?v ] }"
    for row, name, value in store.query(
        f"SELECT ?row ?n ?v {{ {pattern} }}", prefixes={"rs": str(RS)}
    ):
        rows.setdefault(row, {}).update({name.value: value} if name else {})
    return list(rows.values())
