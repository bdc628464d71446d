"""The instances, grouped by the classes, properties and inverse properties stated of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow.compute as pc
from scipy import sparse
from scipy.sparse import csgraph

from sparqlfolk import memory
from sparqlfolk.algorithms.clouds.census import Census
from sparqlfolk.algorithms.clouds.grouping import TagSets, group
from sparqlfolk.algorithms.clouds.hierarchy import Hierarchy
from sparqlfolk.algorithms.clouds.rows import Rows
from sparqlfolk.projections.cloud.schema import (
    CLASS,
    INVERSE,
    PROPERTY,
    Inference,
    Schema,
    in_ontology,
    schema_of,
)
from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source
from sparqlfolk.projections.triples import Triples, triples

NO_INSTANCE = -1

_BYTES_PER_TRIPLE = 60


@dataclass(frozen=True)
class CloudIndex:
    """Instances are numbered in the order of their IRIs."""

    schema: Schema
    instance_of: np.ndarray
    """For each term of the triples, its instance or `NO_INSTANCE`."""
    leaders: np.ndarray
    """For each instance, the term that it goes by."""
    sets: TagSets
    set_of: np.ndarray
    holders: Rows
    """For each tag, the sets that state it."""

    def __len__(self) -> int:
        return len(self.leaders)

    def census(self, inference: Inference) -> Census:
        if inference not in self._censuses:
            lower, upper, *_ = self.schema.steps(inference)
            hierarchy = Hierarchy.from_edges(lower, upper, len(self.schema))
            self._censuses[inference] = Census(self.sets, hierarchy, self.schema.known)
        return self._censuses[inference]

    @cached_property
    def aliases(self) -> Rows:
        """All terms of each instance."""
        terms = np.flatnonzero(self.instance_of != NO_INSTANCE)
        return Rows.from_pairs(self.instance_of[terms], terms, len(self))

    @cached_property
    def _censuses(self) -> dict[Inference, Census]:
        return {}


@projection
def cloud_index(source: Source, same_as: bool = True) -> CloudIndex:
    """With `same_as`, the nodes that `owl:sameAs` joins are one instance."""
    data = triples(source)
    memory.require(_BYTES_PER_TRIPLE * len(data), "The tag cloud index", "Name fewer graphs.")
    schema = schema_of(data)
    instance_of, leaders = _instances(data, in_ontology(data, schema), same_as)
    sets, set_of = group(stated_tags(data, schema, instance_of, same_as))
    return CloudIndex(schema, instance_of, leaders, sets, set_of, sets.tags.transposed(len(schema)))


def tagless(data: Triples, same_as: bool) -> list[int]:
    """The predicates that are no tags, since they give classes or join instances."""
    return data.numbers(["rdf:type", "owl:sameAs"] if same_as else ["rdf:type"])


def _instances(data: Triples, ontology: np.ndarray, same_as: bool) -> tuple[np.ndarray, np.ndarray]:
    """The nodes outside the ontology that the triples outside it speak of."""
    present = np.zeros(len(data.terms), bool)
    present[data.subject] = True
    present[data.object[~ontology[data.subject]]] = True
    present &= ~ontology & data.terms.are_nodes()
    leader = np.arange(len(present), dtype=np.int32)
    if same_as:
        some, others = data.pairs("owl:sameAs")
        joined = present[some] & present[others]
        _join(data, some[joined], others[joined], leader)
    leads = present & (leader == np.arange(len(present)))
    numbers = np.cumsum(leads, dtype=np.int32) - 1
    return np.where(present, numbers[leader], np.int32(NO_INSTANCE)), np.flatnonzero(leads)


def _join(data: Triples, some: np.ndarray, others: np.ndarray, leader: np.ndarray) -> None:
    """Make the lowest IRI of each connected cluster the `leader` of its nodes."""
    nodes, ends = np.unique(np.stack([some, others]), return_inverse=True)
    links = sparse.coo_array((np.ones(len(some)), tuple(ends.reshape(2, -1))), (len(nodes),) * 2)
    cluster = csgraph.connected_components(links, directed=False)[1]
    # The closing ">" would put <node/10> before <node/1>.
    order = pc.sort_indices(pc.utf8_rtrim(data.terms.arrow().take(nodes), ">")).to_numpy()
    lowest = order[np.unique(cluster[order], return_index=True)[1]]
    leader[nodes] = nodes[lowest[cluster]]


def stated_tags(data: Triples, schema: Schema, instance_of: np.ndarray, same_as: bool) -> Rows:
    """The tags of each instance before inference. Terms that are `NO_INSTANCE` give no inverse."""
    subject, value = instance_of[data.subject], instance_of[data.object]
    tag = np.repeat(schema.tags(data.predicates, PROPERTY), np.diff(data.starts))
    counted = subject != NO_INSTANCE
    for predicate in tagless(data, same_as):
        counted[data.span(predicate)] = False
    linked = counted & (value != NO_INSTANCE)
    typed, types = data.pairs("rdf:type")
    members = instance_of[typed] != NO_INSTANCE
    holders = [subject[counted], value[linked], instance_of[typed[members]]]
    tags = [tag[counted], tag[linked] + (INVERSE - PROPERTY), schema.tags(types[members], CLASS)]
    size = int(instance_of.max(initial=NO_INSTANCE)) + 1
    return Rows.from_pairs(np.concatenate(holders), np.concatenate(tags), size)
