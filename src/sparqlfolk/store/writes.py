"""Atomic writes of quads."""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import chain, dropwhile, islice

from pyoxigraph import DefaultGraph, Quad, Store

from sparqlfolk.store.changes import MAX_TOUCHED, Change, Footprint
from sparqlfolk.store.dataset import Dataset
from sparqlfolk.syntax.values import Values, is_ground

Watch = Callable[[list[Quad]], Footprint]


def add(dataset: Dataset, quads: Iterable[Quad], watch: Watch = Footprint.of_quads) -> Change:
    """Add all quads, or none if the iterator raises.

    `watch` sees those of a large write, a batch at a time, and gives the batch's footprint.
    """
    store = dataset.store
    with dataset.writing() as change:
        # Passing over known quads makes a second load of the same file no write at all.
        remaining = dropwhile(store.__contains__, quads)
        first = list(islice(remaining, MAX_TOUCHED + 1))
        if len(first) <= MAX_TOUCHED:
            new = [quad for quad in first if quad not in store]
            change.note(new)
            store.extend(new)
        else:
            batches = _noted(first, remaining, change, watch)
            store.bulk_extend(chain.from_iterable(batches))
    return change


def _noted(
    batch: list[Quad], remaining: Iterator[Quad], change: Change, watch: Watch
) -> Iterator[list[Quad]]:
    while batch:
        change.note_unknown(watch(batch))
        yield batch
        batch = list(islice(remaining, MAX_TOUCHED))


def exchange(
    store: Store, removed: Collection[Quad], added: Collection[Quad], then: str = ""
) -> None:
    """Remove and add quads, and run the update `then`, in one transaction.

    SPARQL Update is the only transaction that Oxigraph offers to Python.
    """
    values = Values()
    operations = [*statements("DELETE", removed, values), *statements("INSERT", added, values)]
    store.update(" ;\n".join([*operations, then]), custom_functions=values.functions)


def statements(verb: str, quads: Collection[Quad], values: Values) -> Iterator[str]:
    """Operations that INSERT or DELETE these very quads, blank nodes included."""
    by_graph: dict[object, list[Quad]] = {}
    for quad in quads:
        by_graph.setdefault(quad.graph_name, []).append(quad)
    for graph, members in by_graph.items():
        default = isinstance(graph, DefaultGraph)
        ground: list[Quad] = []
        blank: list[Quad] = []
        for quad in members:
            plain = is_ground(quad.triple) and not str(graph).startswith("_:")
            (ground if plain else blank).append(quad)
        if ground:
            triples = " .\n".join(str(quad.triple) for quad in ground)
            yield f"{verb} DATA {{ {triples if default else f'GRAPH {graph} {{ {triples} }}'} }}"
        if blank:
            names = "spo" if default else "spog"
            rows = values.block(names, [tuple(quad)[: len(names)] for quad in blank])
            template = "?s ?p ?o" if default else "GRAPH ?g { ?s ?p ?o }"
            yield f"{verb} {{ {template} }} WHERE {rows}"
