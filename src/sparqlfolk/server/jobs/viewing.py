"""The steps of a view's refresh: a reader computes it, and the writer keeps it."""

import pickle
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Self

from sparqlfolk.errors import FolkError
from sparqlfolk.server.jobs.desk import Desk
from sparqlfolk.views import manager, refresh
from sparqlfolk.views.catalog import View, read_catalog


@dataclass(frozen=True)
class Computed:
    """An outcome on its way to the writer. The server passes its triples on unread."""

    outcome: bytes
    error: FolkError | None

    @classmethod
    def of(cls, outcome: refresh.Outcome) -> Self:
        return cls(pickle.dumps(outcome), outcome.error)


def catalog(desk: Desk) -> dict[str, View]:
    return read_catalog(desk.store)


def compute(desk: Desk, view: View) -> Computed:
    return Computed.of(refresh.compute(desk.engine, view))


def declare(
    desk: Desk, name: str, procedure: str, auto: bool, replace: bool, inputs: Mapping[str, object]
) -> tuple[View, View | None]:
    """A view that is yet to be computed, and the one that it is to replace."""
    view = manager.declare(desk.engine.registry, name, procedure, auto, inputs)
    existing = read_catalog(desk.store).get(view.name)
    if existing and not replace:
        manager.refuse_other(desk.engine.registry, existing, view)
    return view, existing


def find(desk: Desk, name: str) -> View:
    return manager.find_view(desk.keeper.views, name)


def due(desk: Desk, tried: Collection[str]) -> View | None:
    return desk.keeper.due(tried)


def outdated(desk: Desk, tried: Collection[str]) -> View | None:
    """The next view that is not fresh, be it automatic or not."""
    views = desk.keeper.views.values()
    return desk.keeper.first([v for v in views if v.status != "fresh" and v.name not in tried])


def first_of(desk: Desk, names: Collection[str]) -> View | None:
    return desk.keeper.first([view for view in desk.keeper.views.values() if view.name in names])


def commit(desk: Desk, asked: View | None, computed: Computed) -> bool:
    return desk.keeper.commit(asked, pickle.loads(computed.outcome))


def fail(desk: Desk, view: View, error: FolkError) -> None:
    """Record that computing a view was stopped."""
    desk.keeper.commit(view, refresh.Outcome.failed(view, desk.dataset.revision, error))


def drop(desk: Desk, name: str) -> None:
    desk.keeper.drop(find(desk, name))
