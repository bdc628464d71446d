"""Reading a large join from a store: each predicate in one scan, and the join in arrays.

The store would seek once for each row and pattern, which takes several times as long.
"""

from collections.abc import Collection
from functools import partial

import numpy as np
import pyarrow as pa

from sparqlfolk.algorithms.kernels import in_parallel
from sparqlfolk.projections.at_hand.matching import SourceAtHand
from sparqlfolk.projections.at_hand.triples import Triples, Vocabulary
from sparqlfolk.projections.columns import read_columns
from sparqlfolk.projections.source import Source, shipped_query
from sparqlfolk.projections.tables import Column, codes_of
from sparqlfolk.syntax.text import Sparql
from sparqlfolk.terms import Term

_FEW = 5_000
"""A query with fewer rows is left to the store, as its predicates may have far more triples."""


def joined(source: Source, name: str, **given: Collection[Term]) -> dict[str, Column]:
    """`source.columns`, for a query that `SourceAtHand` can answer."""
    if given or isinstance(source, SourceAtHand):
        return source.columns(name, **given)
    query, terms = shipped_query(name)
    first = read_columns(source.solutions(Sparql(f"{query.text} LIMIT {_FEW}"), terms))
    if all(len(column) < _FEW for column in first.values()):
        return first
    return SourceAtHand(**vars(source), triples=_triples(source, Vocabulary([name]))).columns(name)


def _triples(source: Source, vocabulary: Vocabulary) -> Triples:
    """Those of all the source's graphs, filed under the first."""
    predicates = [term for term in vocabulary.constants if term[0] == "<"]
    ends = in_parallel(partial(_scan, source), predicates)
    tables = [column.terms.arrow() for pair in ends for column in pair]
    encoded = pa.concat_arrays([pa.array(vocabulary.constants, pa.large_string()), *tables])
    encoded = encoded.dictionary_encode()
    starts = np.cumsum([len(vocabulary.constants), *map(len, tables)])
    numbers = iter(np.split(codes_of(encoded), starts)[1:])
    pairs = {
        predicate: {source.graphs[0]: np.stack([next(numbers)[column.codes] for column in pair])}
        for predicate, pair in zip(predicates, ends, strict=True)
    }
    return Triples(vocabulary, encoded.dictionary, pairs)


def _scan(source: Source, predicate: str) -> list[Column]:
    """The subjects and the objects. The query that needs them has recorded the reading."""
    query = Sparql(f"SELECT ?subject ?object {{ ?subject {predicate} ?object }}")
    return list(read_columns(source.solutions(query, ())).values())
