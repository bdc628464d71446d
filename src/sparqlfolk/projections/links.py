"""The links that some properties state, with their weights."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyoxigraph import NamedNode, Quad, Triple

from sparqlfolk.projections.columns import read_columns
from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source
from sparqlfolk.projections.splicing import Splice
from sparqlfolk.projections.tables import Column, Ints, Terms, groups, recode
from sparqlfolk.shipped import query_text
from sparqlfolk.syntax.text import Sparql
from sparqlfolk.terms import Term, iri

_WEIGHT, _REIFIES = iri("folk:weight"), iri("rdf:reifies")


@dataclass(frozen=True)
class Links:
    """Distinct triples between nodes, ordered by source, target and relation."""

    source: Column
    target: Column
    relation: Column
    weight: NDArray[np.floating]
    """The largest that is stated, else 1."""

    @property
    def columns(self) -> tuple[Column, Column, Column]:
        return self.source, self.target, self.relation

    def rows(self, chosen: Ints | NDArray[np.bool_]) -> "Links":
        source, target, relation = (column.rows(chosen) for column in self.columns)
        return Links(source, target, relation, self.weight[chosen])


@projection
def links(source: Source, properties: tuple[NamedNode, ...]) -> Links:
    """The links of exactly these properties."""
    return _read(source, properties)


@links.patch
def _patch(
    old: Links, source: Source, touched: list[Quad], properties: tuple[NamedNode, ...]
) -> Links:
    """Read again all links from each actor that the change can bear on."""
    reifiers = {quad.subject for quad in touched if quad.predicate == _WEIGHT}
    quads = touched + [quad for node in reifiers for quad in source.quads(node, _REIFIES)]
    actors = {quad.subject for quad in quads if quad.predicate in properties}
    actors |= {quad.object.subject for quad in quads if isinstance(quad.object, Triple)}
    new = _read(source, properties, source=actors)
    splice = Splice(old.source, Terms.from_terms(actors), new.source)
    first, second, third = (column for column, _ in map(splice.column, old.columns, new.columns))
    return Links(first, second, third, splice.array(old.weight, new.weight))


def _read(data: Source, properties: Collection[NamedNode], **given: Collection[Term]) -> Links:
    is_weighted = next(data.quads(None, _WEIGHT), None) is not None
    query = Sparql(query_text(f"projections/network/{'weighted_' * is_weighted}links"))
    terms = [term.value for term in (*properties, _WEIGHT, _REIFIES)]
    found = read_columns(data.solutions(query, terms, relation=properties, **given))
    weight = _numbers(found["weight"]) if is_weighted else np.ones(len(found["source"]))
    return _distinct(Links(found["source"], found["target"], found["relation"], weight))


def _numbers(column: Column) -> NDArray[np.floating]:
    """NaN stands for a weight that is missing or not a finite number."""
    values = pc.cast(pc.utf8_trim(column.terms.arrow(), '"'), pa.float64()).to_numpy()
    return recode(column.codes, np.where(np.isfinite(values), values, np.nan), np.nan)


def _distinct(stated: Links) -> Links:
    order, starts = groups(*stated.columns)
    weight = np.nan_to_num(np.fmax.reduceat(stated.weight[order], starts), nan=1)
    return replace(stated.rows(order[starts]), weight=weight)
