"""The folksonomy: the assignments, with tags of the same label merged into one."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from sparqlfolk.errors import DataError
from sparqlfolk.projections import lookup
from sparqlfolk.projections.assignments import (
    ANONYMOUS,
    RULES,
    TAGGED,
    Assignments,
    assignments,
    distinct,
    pattern,
)
from sparqlfolk.projections.labels import labels
from sparqlfolk.projections.projection import projection
from sparqlfolk.projections.source import Source
from sparqlfolk.projections.tables import Column, Ints, Terms, recode
from sparqlfolk.terms import Term

KINDS = ("user", "tag", "resource")
USER, TAG, RESOURCE = range(3)


@dataclass(frozen=True)
class Folksonomy:
    """Distinct assignments, ordered by resource, user and tag. Each kind is numbered from 0."""

    users: Terms
    tags: Terms
    resources: Terms
    user: Ints
    tag: Ints
    resource: Ints
    time: NDArray[np.floating]
    """Seconds since 1970, or NaN."""
    aliases: Terms
    """Every tag node, before merging."""
    tag_of_alias: Ints
    keys: Column
    """The label key of each tag, or -1."""
    rules: list[int]
    """How many assignments each of `RULES` gave."""

    def __len__(self) -> int:
        return len(self.user)

    @property
    def tables(self) -> tuple[Terms, Terms, Terms]:
        return self.users, self.tags, self.resources

    @property
    def sizes(self) -> tuple[int, int, int]:
        return len(self.users), len(self.tags), len(self.resources)

    def find(
        self, source: Source, name: Term | str, kinds: Collection[int] = (TAG, USER, RESOURCE)
    ) -> list[tuple[int, int]]:
        """The kind and number of all that a name means; a label tries `kinds` in their order."""
        return self._merged(lookup.find(source, name, self._searched(kinds)))

    def search(
        self, source: Source, name: Term | str, kinds: Collection[int] = (TAG, USER, RESOURCE)
    ) -> list[tuple[int, int]]:
        """Like `find`, but a name that matches nothing is no error."""
        return self._merged(lookup.search(source, name, self._searched(kinds)))

    def numbers_of(self, term: Term) -> list[tuple[int, int]]:
        """The kind and number of each node that is this very term."""
        found = ((kind, table.find(term)) for kind, table in self._searched(range(3)).items())
        return self._merged([(kind, at) for kind, at in found if at >= 0])

    def tags_of(self, source: Source, terms: Terms) -> Ints:
        """The tag that each term is, by its IRI or else by its label; -1 for none."""
        by_iri = recode(self.aliases.positions(terms), self.tag_of_alias)
        keys = labels(source).keys_of(terms)
        # A label that two tags share joins neither.
        used, first, count = np.unique(self.keys.codes, return_index=True, return_counts=True)
        tag_of_key = np.where(count == 1, first, -1)[used >= 0]
        key = recode(keys.codes, self.keys.terms.positions(keys.terms))
        return np.where(by_iri >= 0, by_iri, recode(key, tag_of_key))

    def _searched(self, kinds: Collection[int]) -> dict[str, Terms]:
        return {KINDS[kind]: self.aliases if kind == TAG else self.tables[kind] for kind in kinds}

    def _merged(self, matches: list[lookup.Match]) -> list[tuple[int, int]]:
        return sorted(
            {
                (KINDS.index(kind), int(self.tag_of_alias[at]) if kind == "tag" else at)
                for kind, at in matches
            }
        )


def folksonomy(source: Source, select: str | None = None) -> Folksonomy:
    """The folksonomy of a source, or of the user's own SELECT. An empty one is an error."""
    found = folksonomy_or_empty(source, select)
    if len(found):
        return found
    if select is not None:
        raise DataError("The SELECT gave no row with ?user, ?tag and ?resource all bound.")
    patterns = "".join(f"\n  {pattern(query)}" for query in (*TAGGED, *ANONYMOUS[1:]))
    raise DataError(
        f"Found no tag assignments. These patterns were looked for:{patterns}\n"
        "For other data, give your own SELECT ?user ?tag ?resource as the input `select`."
    )


@projection
def folksonomy_or_empty(source: Source, select: str | None = None) -> Folksonomy:
    """Made from other projections, so a patch of those spares it a reading of the store."""
    return merge_tags(source, assignments(source, select))


@projection
def concepts(source: Source) -> Terms:
    """The instances of `skos:Concept`."""
    return source.columns("projections/concepts")["concept"].terms


def merge_tags(source: Source, stated: Assignments) -> Folksonomy:
    """The folksonomy of distinct assignments."""
    aliases = stated.tag.terms
    keys = labels(source).keys_of(aliases)
    leader = _leaders(aliases, keys.codes, concepts(source).positions(aliases) >= 0)
    leaders, tag_of_alias = np.unique(leader, return_inverse=True)
    tag_of_alias = tag_of_alias.astype(np.int32)
    if len(leaders) < len(aliases):
        merged = Column(aliases.take(leaders), tag_of_alias[stated.tag.codes])
        stated = distinct(replace(stated, tag=merged))
    return Folksonomy(
        users=stated.user.terms,
        tags=stated.tag.terms,
        resources=stated.resource.terms,
        user=stated.user.codes,
        tag=stated.tag.codes,
        resource=stated.resource.codes,
        time=stated.time,
        aliases=aliases,
        tag_of_alias=tag_of_alias,
        keys=keys.rows(leaders),
        rules=np.bincount(stated.rule, minlength=len(RULES)).tolist(),
    )


def _leaders(aliases: Terms, key: Ints, is_concept: NDArray[np.bool_]) -> Ints:
    """For each tag node, the one that its merged tag goes by: the concept, else the lowest IRI.

    Concepts that share a label each stay alone, and the other nodes with that label merge.
    """
    concepts_with_key = np.bincount(key[is_concept] + 1, minlength=len(aliases) + 1)[key + 1]
    alone = (key < 0) | (is_concept & (concepts_with_key > 1))
    group = np.where(alone, len(aliases) + np.arange(len(aliases)), key)
    # The closing ">" would put <tag/10> before <tag/1>.
    by_text = pc.rank(pc.utf8_rtrim(aliases.arrow(), ">"), tiebreaker="first").to_numpy()
    order = np.lexsort((by_text, ~aliases.are_nodes(), ~aliases.are_iris(), ~is_concept, group))
    groups, first = np.unique(group[order], return_index=True)
    return order[first][np.searchsorted(groups, group)]
