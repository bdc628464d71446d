"""From the inputs to the network that they mean."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from pyoxigraph import NamedNode

from sparqlfolk.errors import DataError, InputError, did_you_mean
from sparqlfolk.procedures import Node
from sparqlfolk.procedures.networks.inputs import Voting
from sparqlfolk.projections.folksonomy import folksonomy_or_empty
from sparqlfolk.projections.network import SHARES_RESOURCE, Network, Tie, network
from sparqlfolk.projections.relations import among_users, implying, likely_relations
from sparqlfolk.projections.source import ALL_DATA, Source
from sparqlfolk.terms import iri, local_name, short

KNOWS = iri("foaf:knows")

_MOST_LISTED = 6
_ABOVE = " > "


class Choice(NamedTuple):
    """The settings of the projection `network`, and the numbers of what is rejected in it."""

    ties: tuple[Tie, ...]
    associations: tuple[str, ...]
    select: str | None
    rejected_tags: tuple[int, ...] = ()
    rejected_pairs: tuple[tuple[int, int], ...] = ()

    def network(self, source: Source) -> Network:
        """The network without the rejected relations among tags."""
        whole = network(source, self.ties, self.associations, self.select)
        return replace(whole, tagged=whole.tagged.without(self.rejected_tags, self.rejected_pairs))


def choose(source: Source, inputs: Voting) -> Choice:
    """Check the inputs against the data."""
    relations = inputs.relation or [_default_relation(source, inputs.select)]
    for relation in relations:
        if relation != SHARES_RESOURCE and not _has_triples(source, relation):
            raise _no_links(source, f"The relation {short(relation)} has no triples.", relation)
    wanted = {"related": inputs.related, "closeMatch": inputs.close_match}
    associations = tuple(name for name, is_wanted in wanted.items() if is_wanted)
    choice = Choice(_ties(source, relations, inputs.weight), associations, inputs.select)

    whole = network(source, choice.ties, associations, inputs.select)
    if not len(whole.actors):
        cause = f"No two nodes are linked by {' or '.join(map(short, relations))}."
        raise _no_links(source, cause)
    tags, pairs = set[int](), set[tuple[int, int]]()
    for name in inputs.reject:
        try:
            tags |= whole.find_tags(source, name)
        except InputError:
            if not isinstance(name, str) or _ABOVE not in name:
                raise
            pairs |= _single_relation(source, whole, *name.split(_ABOVE, 1))
    return choice._replace(rejected_tags=tuple(sorted(tags)), rejected_pairs=tuple(sorted(pairs)))


def _default_relation(source: Source, select: str | None) -> NamedNode:
    if _has_triples(source, KNOWS):
        return KNOWS
    users = folksonomy_or_empty(source, select).users
    if len(users) < 2 or among_users(source, users):
        return KNOWS
    source.notify("The data has no social relation, so users are linked by shared resources.")
    return SHARES_RESOURCE


def _has_triples(source: Source, relation: NamedNode) -> bool:
    properties = implying(source, [relation])
    return any(next(source.quads(None, each), None) for each in properties)


def _no_links(source: Source, cause: str, relation: NamedNode | None = None) -> DataError:
    likely, users = likely_relations(source), folksonomy_or_empty(source).users
    message = cause + (did_you_mean(short(relation), map(short, likely)) if relation else "")
    if likely:
        listed = (f"{short(each)} ({likely[each]:,})" for each in islice(likely, _MOST_LISTED))
        message += f" Likely relations, with their triples: {', '.join(listed)}."
    if len(users) > 1 and relation:
        message += " The relation folk:sharesResource links users who tagged the same resources."
    if ALL_DATA not in source.chosen:
        message += " To read your data beside the graphs named, also name the graph folk:data."
    return DataError(message)


def _ties(
    source: Source, relations: Sequence[NamedNode], weights: Sequence[str]
) -> tuple[Tie, ...]:
    """A property has the weight of the nearest one above it that is given a weight."""
    ways = implying(source, sorted(relations, key=str))
    given = dict(_weight(text, ways) for text in weights)
    return tuple(
        Tie(way[0], way[-1], next((given[step] for step in way if step in given), 1.0))
        for way in sorted(ways.values(), key=str)
    )


def _weight(text: str, properties: Collection[NamedNode]) -> tuple[NamedNode, float]:
    name, _, number = (part.strip() for part in text.rpartition("="))
    weight = math.nan
    with suppress(ValueError):
        weight = float(number)
    if not name or not 0 < weight < math.inf:
        raise InputError(
            f'A weight is a relation and a number above 0, as in "foaf:knows=2", not "{text}".'
        )
    # A text does not know the query's prefixes, so the end of the IRI will do.
    named = [each for each in properties if name in (short(each), each.value, str(each))]
    named = named or [each for each in properties if local_name(each.value) == local_name(name)]
    if len(named) != 1:
        known = ", ".join(sorted(map(short, named or properties)))
        raise InputError(f'The weight "{text}" must name one of these relations: {known}.')
    return named[0], weight


def _single_relation(
    source: Source, whole: Network, broad: Node, narrow: Node
) -> set[tuple[int, int]]:
    lends = whole.tagged.lends(transitive=False)
    ends = product(whole.find_tags(source, narrow), whole.find_tags(source, broad))
    if pairs := {pair for pair in ends if lends[pair]}:
        return pairs
    raise InputError(f'"{broad}" is not directly above "{narrow}", so there is nothing to reject.')
