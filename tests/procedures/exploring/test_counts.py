"""Clouds, instances and the queries of contexts, against plain SPARQL."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sparqlfolk import Folk
from tests.procedures.exploring.oracle import (
    REGIMES,
    Oracle,
    holding,
    key,
    knowledge_bases,
    plain_store,
)

KINDS = ["class", "property", "inverse"]


def check_contexts(folk, inference, same_as, choices, contexts):
    """Browse at random, and compare every answer on the way."""
    oracle, store = Oracle(folk, inference, same_as), plain_store(folk)
    everything = sorted(oracle.cloud(), key=str)
    having, lacking = [], []
    for _ in range(contexts):
        inputs = {"with": list(map(key, having)), "without": list(map(key, lacking))}
        inputs |= {"inference": inference, "same_as": same_as}
        rows = folk.run("cloud", among=KINDS, group=False, limit=0, **inputs)
        found = {(kind.value, tag): int(count.value) for tag, kind, count in rows}
        assert found == oracle.cloud(having, lacking)

        instances = oracle.instances(having, lacking)
        assert {row[0] for row in folk.run("instances", limit=0, **inputs)} == instances
        [(query, count)] = folk.run("contextQuery", **inputs)
        assert int(count.value) == len(instances)
        assert {row[0] for row in store.query(query.value)} == instances

        if not everything:
            break
        if found and choices.random() < 0.7:
            having.append(choices.choice(sorted(found, key=str)))
        else:
            lacking.append(choices.choice(everything))


@pytest.mark.parametrize("inference", REGIMES)
@settings(max_examples=15)
@given(knowledge_bases, st.booleans(), st.integers())
def test_generated_graphs(inference, turtle, same_as, seed):
    check_contexts(holding(turtle), inference, same_as, random.Random(seed), contexts=4)


@pytest.mark.parametrize(
    "files",
    [
        ["music.ttl.gz", "music_schema.ttl"],
        ["esbm-dbpedia.nt.gz", "dbo.nq.gz"],
        ["iswc-2008-complete.rdf.gz"],
    ],
    ids=lambda files: files[0],
)
def test_real_knowledge_bases(data, files):
    folk = Folk()
    for name in files:
        folk.load(data / "knowledge-bases" / name)
    folk.update("INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } }; DROP NAMED")
    for inference in REGIMES:
        check_contexts(folk, inference, True, random.Random(inference), contexts=3)
