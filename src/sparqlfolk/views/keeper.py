"""Keeping the catalog true while the store is written."""

from collections.abc import Collection
from dataclasses import replace

from pyoxigraph import Literal, Quad

from sparqlfolk.store.changes import CATALOG, Change, Footprint
from sparqlfolk.store.dataset import Dataset
from sparqlfolk.store.writes import exchange
from sparqlfolk.views.catalog import STATUS, View, is_ours, read_catalog, stored_quads
from sparqlfolk.views.refresh import Outcome, commit


class Keeper:
    """The views of a dataset. It marks them stale inside each write that they read."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self._views = read_catalog(dataset.store)
        dataset.on_change = self._follow

    @property
    def views(self) -> dict[str, View]:
        self._dataset.catch_up()
        return self._views

    def due(self, tried: Collection[str] = ()) -> View | None:
        """The next view to refresh: one that was asked for, or a stale one that is automatic."""
        return self.first(
            [
                view
                for view in self.views.values()
                if view.name not in tried
                and (view.status is None or (view.status, view.refresh) == ("stale", "auto"))
            ]
        )

    def first(self, views: list[View]) -> View | None:
        """One of `views` that reads none of the others, if there is one."""

        def waits(view: View) -> bool:
            others = [other.graph for other in views if other is not view]
            return view.reads.overlaps(Footprint.of_graphs(others))

        return min(views, key=waits, default=None)

    def commit(self, asked: View | None, outcome: Outcome) -> bool:
        """Keep an outcome, unless its view is no longer declared as it was when `asked`."""
        with self._dataset.lock:
            if _declaration(self.views.get(outcome.view.name)) != _declaration(asked):
                return False
            commit(self._dataset, outcome)
            return True

    def drop(self, view: View) -> None:
        """Remove a view's graph and its entry in one transaction."""
        store = self._dataset.store
        with self._dataset.writing() as change:
            change.origin = view.graph
            change.footprint = Footprint.of_graphs([view.graph], ())
            change.note(store.quads_for_pattern(None, None, None, view.graph))
            exchange(store, stored_quads(store, view.name), (), f"DROP SILENT GRAPH {view.graph}")

    def _follow(self, change: Change) -> None:
        store, before = self._dataset.store, self._views
        graphs = change.footprint.graphs
        in_catalog = graphs is None or str(CATALOG) in graphs
        views = read_catalog(store) if in_catalog or change.origin else dict(before)
        removed: set[Quad] = set()
        added: set[Quad] = set()
        for name, view in list(views.items()):
            if view.graph == change.origin or view.status is None:
                continue
            written = graphs is None or str(view.graph) in graphs
            if written and name in before and not store.contains_named_graph(view.graph):
                removed |= stored_quads(store, views.pop(name).name)
            elif view.status != "stale" and (
                written
                or view.reads.overlaps(change.footprint)
                or (in_catalog and view != before.get(name))
            ):
                removed.update(store.quads_for_pattern(view.graph, STATUS, None, CATALOG))
                added.add(Quad(view.graph, STATUS, Literal("stale"), CATALOG))
                views[name] = replace(view, status="stale")
        # A view whose declaration was deleted takes its graph with it.
        gone = [view for name, view in before.items() if name not in views and not change.origin]
        for view in gone:
            removed.update(filter(is_ours, stored_quads(store, view.name)))
        if removed or gone:
            drops = " ; ".join(f"DROP SILENT GRAPH {view.graph}" for view in gone)
            exchange(store, removed, added, drops)
        self._views = views
        if orphans := [view.graph for view in gone if str(view.graph) not in (graphs or ())]:
            change.note_unknown(Footprint.of_graphs(orphans))
            self._follow(change)


def _declaration(view: View | None) -> object:
    return view and (view.procedure, view.definition, view.refresh, view.properties)
