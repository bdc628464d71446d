"""A refresh in two steps: computing, which only reads, and committing, which is atomic.

The steps may run in different processes, the first on a checkpoint.
"""

import datetime
from dataclasses import dataclass, replace

from pyoxigraph import Quad, QueryTriples, Triple

from sparqlfolk.errors import FolkError, InputError
from sparqlfolk.results import Answer
from sparqlfolk.sparql.engine import Engine, Trace
from sparqlfolk.sparql.evaluation import Scope
from sparqlfolk.store.changes import CATALOG, MAX_TOUCHED, NOTHING, Footprint
from sparqlfolk.store.dataset import Dataset
from sparqlfolk.store.ledger import Revision
from sparqlfolk.store.writes import exchange
from sparqlfolk.views.catalog import View, is_ours, quads_of, stored_quads
from sparqlfolk.views.definitions import definition_of, facts_of, inputs_as_terms


@dataclass(frozen=True)
class Outcome:
    """A view's new entry and its triples, or the error that it met."""

    view: View
    revision: Revision
    triples: frozenset[Triple] = frozenset()
    error: FolkError | None = None

    @classmethod
    def failed(cls, view: View, revision: Revision, error: FolkError) -> "Outcome":
        """The last result stays, and so does what the entry says of it."""
        return cls(replace(view, status="failed", failure=str(error)), revision, error=error)


def compute(engine: Engine, view: View) -> Outcome:
    """Evaluate a view's definition."""
    engine.dataset.catch_up()
    trace, revision = Trace(view.graph), engine.dataset.revision
    try:
        declared = _defined(engine, view)
        triples = engine.query(declared.definition or "", _triples, Scope(), trace)
    except FolkError as error:
        trace.reads.add(*view.reads.footprints)
        return Outcome.failed(replace(view, reads=trace.reads), revision, error)
    facts = {name: [fact] for name, fact in trace.facts.items()}
    fresh = replace(
        declared,
        status="fresh",
        failure=None,
        revision=revision.number,
        time=datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        properties={**facts, **declared.properties},
        reads=trace.reads,
    )
    return Outcome(fresh, revision, triples)


def commit(dataset: Dataset, outcome: Outcome) -> None:
    """Write the difference in the view's graph and its entry in one transaction."""
    view, store = outcome.view, dataset.store
    with dataset.writing() as change:
        if dataset.changes_since(outcome.revision, view.reads).footprint != NOTHING:
            view = replace(view, status="stale")
        before = set(store.quads_for_pattern(None, None, None, view.graph))
        computed = {Quad(t.subject, t.predicate, t.object, view.graph) for t in outcome.triples}
        after = before if outcome.error else computed
        removed, added = before - after, after - before
        change.origin = view.graph
        change.footprint = Footprint.of_graphs([view.graph], ())
        if len(removed) + len(added) <= MAX_TOUCHED:
            change.note(removed | added)
        else:
            change.note_unknown(Footprint.of_graphs([view.graph]))
        old, new = set(filter(is_ours, stored_quads(store, view.name))), set(quads_of(view))
        graphs = " ; ".join(f"CREATE SILENT GRAPH {graph}" for graph in (view.graph, CATALOG))
        exchange(store, removed | old - new, added | new - old, then=graphs)


def _defined(engine: Engine, view: View) -> View:
    """The view with its definition, and with no properties but its inputs."""
    if view.refresh not in ("manual", "auto"):
        raise InputError(f'folk:refresh must be "manual" or "auto", not "{view.refresh}".')
    if view.procedure is None:
        return replace(view, properties={})
    procedure = engine.registry.procedure(view.procedure)
    facts = facts_of(engine.registry, procedure) - {*procedure.inputs}
    given = {name: values for name, values in view.properties.items() if name not in facts}
    inputs = inputs_as_terms(procedure, given)
    numbers = (name for name in inputs if procedure.inputs[name].kind == "number")
    if view.unordered & {*inputs} and any(len(inputs[name]) > 1 for name in numbers):
        raise InputError('Values that pair up by position go in lists: folk:prefer ("a" "b").')
    definition = definition_of(engine.registry, procedure, inputs)
    return replace(view, definition=definition, properties=given)


def _triples(answer: Answer) -> frozenset[Triple]:
    if not isinstance(answer, QueryTriples):
        raise InputError("A view's definition is a CONSTRUCT query.")
    return frozenset(answer)
