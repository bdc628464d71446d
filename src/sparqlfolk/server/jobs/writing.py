"""The writer's jobs."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyoxigraph import DefaultGraph, NamedNode

from sparqlfolk.errors import StoreError
from sparqlfolk.folk import load_into
from sparqlfolk.projections.loading import add_and_project
from sparqlfolk.readers import LoadReport
from sparqlfolk.readers.unpacking import Entry
from sparqlfolk.server.failures import HttpError
from sparqlfolk.server.jobs.desk import Desk, Job
from sparqlfolk.server.jobs.uploads import Upload
from sparqlfolk.sparql.engine import Trace
from sparqlfolk.sparql.evaluation import Scope
from sparqlfolk.store import copies
from sparqlfolk.store.changes import CATALOG, Footprint
from sparqlfolk.store.layout import Layout
from sparqlfolk.store.writes import exchange

Graph = NamedNode | DefaultGraph

_ROOM_TO_REOPEN = 1_000_000


@dataclass(frozen=True)
class Standing:
    """What the server knows of the store without asking."""

    revision: int
    base: str
    views_due: bool


@dataclass(frozen=True)
class Updated:
    notices: list[str]
    asked: list[str]
    """The views that the update declared, or asked to have refreshed."""
    only_catalog: bool


def open_store(desk: Desk, url: str) -> Standing:
    desk.open_store()
    holder = Layout(desk.settings.store).holder
    try:
        holder.write_text(url + "\n")
        # A bulk load that was killed leaves its files, which RocksDB does not know of.
        for stray in desk.settings.store.glob("bulk-*.sst"):
            stray.unlink()
    except OSError as error:
        raise StoreError(f"Cannot write {holder}: {error.strerror}.") from None
    return _standing(desk)


def clear_scratch(desk: Desk) -> None:
    """Remove what an earlier server left. Only the holder of the store's lock may."""
    for path in desk.settings.scratch.glob("*"):
        if path != desk.scratch:
            shutil.rmtree(path, ignore_errors=True)


def close_store(desk: Desk) -> None:
    shutil.rmtree(desk.settings.scratch, ignore_errors=True)
    Layout(desk.settings.store).holder.unlink(missing_ok=True)
    desk.engine.cache.flush()
    desk.close()


def checkpoint(desk: Desk, path: Path) -> Standing:
    copies.checkpoint(desk.dataset, path)
    return _standing(desk)


def write(desk: Desk, job: Job, url: str) -> tuple[Any, Standing]:
    """Do a job that may write, and say how the store stands after it."""
    try:
        if desk.damaged:
            if shutil.disk_usage(desk.settings.store).free < _ROOM_TO_REOPEN:
                raise StoreError("Cannot write to the store: no space is left on its disk.")
            open_store(desk, url)
        return job(desk), _standing(desk)
    except StoreError:
        desk.damaged = True
        raise


def update(desk: Desk, text: str, scope: Scope) -> Updated:
    trace = Trace()
    graphs = desk.engine.update(text, scope, trace).footprint.graphs
    in_catalog = graphs is None or str(CATALOG) in graphs
    asked = [name for name, view in desk.keeper.views.items() if view.status is None]
    only_catalog = graphs == frozenset([str(CATALOG)])
    return Updated(trace.notices, asked if in_catalog else [], only_catalog)


def load(desk: Desk, upload: Upload, options: Mapping[str, object]) -> LoadReport:
    """Add files of any kind, as `Folk.load` does."""
    files = [Entry(file.name or "the upload", file.path) for file in upload.files()]
    return load_into(desk.engine, files, options)


def add(desk: Desk, graph: Graph | None, upload: Upload, base: str) -> bool:
    """Merge RDF into a graph, or into the dataset. True if the graph is new."""
    is_new = not _exists(desk, graph)
    add_and_project(desk.engine.context(Trace()).source, upload.quads(graph, base))
    if not _exists(desk, graph):
        desk.engine.update(f"CREATE GRAPH {graph}", Scope(), Trace())
    return is_new


def replace(desk: Desk, graph: Graph | None, upload: Upload, base: str) -> bool:
    """Make RDF the content of a graph, or of the dataset, by writing only what differs."""
    store = desk.store
    if (
        not _exists(desk, graph)
        or next(store.quads_for_pattern(None, None, None, graph), None) is None
    ):
        return add(desk, graph, upload, base)
    after = set(upload.quads(graph, base))
    before = set(store.quads_for_pattern(None, None, None, graph))
    kept = {quad.graph_name for quad in after}
    gone = [] if graph else [name for name in store.named_graphs() if name not in kept]
    drops = " ; ".join(f"DROP GRAPH {name}" for name in gone if isinstance(name, NamedNode))
    if before != after or drops:
        with desk.dataset.writing() as change:
            change.footprint = Footprint.of_graphs(gone, ())
            change.note(before ^ after)
            exchange(store, before - after, after - before, then=drops)
    return False


def remove(desk: Desk, graph: Graph | None) -> None:
    if not _exists(desk, graph):
        raise HttpError(f"No graph {graph}.", 404)
    target = f"GRAPH {graph}" if isinstance(graph, NamedNode) else graph or "ALL"
    desk.engine.update(f"DROP {target}", Scope(), Trace())


def _standing(desk: Desk) -> Standing:
    due = desk.keeper.due() is not None
    return Standing(desk.dataset.revision.number, desk.base, due)


def _exists(desk: Desk, graph: Graph | None) -> bool:
    return not isinstance(graph, NamedNode) or desk.store.contains_named_graph(graph)
