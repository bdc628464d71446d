"""How many triples each graph has. Oxigraph has to walk them all to say."""

from pyoxigraph import Quad

from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source
from sparqlfolk.terms import GraphName


def graph_sizes(source: Source) -> list[tuple[GraphName, int]]:
    """The graphs that are not empty, with their sizes."""
    sizes = _sizes(source)
    return [(graph, sizes[str(graph)]) for graph in source.graphs if str(graph) in sizes]


@projection
def _sizes(source: Source) -> dict[str, int]:
    return _counted(source, source.graphs)


@_sizes.patch
def _patch(old: dict[str, int], source: Source, touched: list[Quad]) -> dict[str, int]:
    graphs = {quad.graph_name for quad in touched}
    names = set(map(str, graphs))
    kept = {name: size for name, size in old.items() if name not in names}
    return kept | _counted(source, list(graphs))


def _counted(source: Source, graphs: list[GraphName]) -> dict[str, int]:
    source.depend_on(None)
    rows = ((graph, next(source.apart(graph).rows("projections/size"))) for graph in graphs)
    return {str(graph): size for graph, row in rows if (size := int(row["size"].value))}
