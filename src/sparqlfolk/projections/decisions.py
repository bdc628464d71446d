"""What users have confirmed or rejected: mappings, and relations between tags."""

from typing import NamedTuple

from pyoxigraph import NamedNode

from sparqlfolk.projections.source import Source
from sparqlfolk.terms import iri

DECISIONS = iri("folk:decisions")


class Decision(NamedTuple):
    """A verdict on one triple."""

    subject: NamedNode
    predicate: NamedNode
    object: NamedNode
    accepted: bool


def decisions(source: Source) -> list[Decision]:
    """The decisions in `folk:decisions`, whichever graphs `source` reads, in a fixed order.

    A triple that is both confirmed and rejected counts as rejected.
    """
    verdicts: dict[tuple[NamedNode, NamedNode, NamedNode], bool] = {}
    for subject, predicate, object, modifier in source.within(DECISIONS).rows(
        "projections/decisions"
    ):
        triple = subject, predicate, object
        verdicts[triple] = verdicts.get(triple, True) and modifier is None
    return [Decision(*triple, verdicts[triple]) for triple in sorted(verdicts, key=str)]
