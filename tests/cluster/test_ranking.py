"""On a cluster, rankings are the local ones."""

import csv

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import HealthCheck, Phase, given, settings

from benchmarks.folksonomies import power_law
from sparqlfolk import Folk
from sparqlfolk.cluster import files, ranking, shuffle
from sparqlfolk.store import writes
from tests.cluster.compared import assert_same_rows, write_parts
from tests.projections.taggings import quads

LABELLED = ["node", "kind", "score", "rank", "label"]


@pytest.fixture
def parts(club, tmp_path):
    return write_parts(club._dataset.store, tmp_path / "parts")


@pytest.mark.parametrize(
    ("procedure", "inputs"),
    [
        ("folkrank", {"prefer": "jazz", "limit": 0}),
        ("folkrank", {"prefer": ["jazz", "punk"], "weight": [3, 1], "background": 0.2}),
        ("folkrank", {"prefer": "jazz", "baseline": "uniform", "among": "resource"}),
        ("pagerank", {"limit": 3}),
        ("pagerank", {"alpha": 0, "beta": 1, "gamma": 0}),
    ],
)
def test_rankings_equal_the_local_ones(inline, folk, parts, procedure, inputs):
    folk.load(parts)
    found, expected = inline.run(procedure, files=parts, **inputs), folk.run(procedure, **inputs)
    assert_same_rows(found, expected)
    assert found.facts["sweeps"] == expected.facts["sweeps"]


def test_a_resource_is_preferred_by_its_label(spread, folk, parts):
    folk.load(parts)
    title = folk.run("pagerank", ["label"], among="resource")[5][0].value
    found = spread.run("folkrank", LABELLED, files=parts, prefer=title)
    assert_same_rows(found, folk.run("folkrank", LABELLED, prefer=title))


@settings(max_examples=6, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(stated=quads(60, 90))
def test_every_vocabulary_gives_the_local_folksonomy(inline, monkeypatch, stated):
    monkeypatch.setattr(files, "_BATCH", 30)
    monkeypatch.setattr(files, "_QUADS_PER_FILE", 30)
    with Folk() as local:
        writes.add(local._dataset, stated)
        expected = local.run("pagerank", limit=0)
        with Folk(local._dataset.store, scheduler="inline") as folk:
            assert_same_rows(folk.run("pagerank", limit=0), expected)


def test_parquet_files_of_assignments_in_several_stages(spread, folk, tmp_path, monkeypatch):
    monkeypatch.setattr(shuffle, "_MOST_PIECES", 2)
    rows = power_law(3_000)
    for part in range(3):
        names = ([f"n{number}" for number in column] for column in rows[part::3].T)
        table = pa.table(list(names), ["user", "tag", "resource"])
        pq.write_table(table, tmp_path / f"{part}.parquet")
    shares, summary = [], ranking._components
    monkeypatch.setattr(ranking, "_components", lambda s, n: shares.extend(s) or summary(s, n))
    folk.load(tmp_path)
    found = spread.run("folkrank", files=str(tmp_path / "*.parquet"), prefer="n3")
    assert_same_rows(found, folk.run("folkrank", prefer="n3"))
    # Users and tags have two edges for each assignment.
    held = [share.degree.sum() / 4 for share in shares]
    assert sum(held) == len(rows)
    assert max(held) < 0.7 * len(rows)


def test_a_worker_that_is_killed_midway_changes_nothing(spread, folk, parts, kill_at):
    kill_at(ranking, "settle")
    folk.load(parts)
    found = spread.run("folkrank", files=parts, prefer="jazz")
    assert_same_rows(found, folk.run("folkrank", prefer="jazz"))


def test_a_view_from_the_command_line(cluster, cli, folk, parts, tmp_path):
    store, scheduler = tmp_path / "store", ("--scheduler", cluster.scheduler_address)
    cli(
        "view",
        "create",
        store,
        "jazz",
        "folkrank",
        "--prefer",
        "jazz",
        "--files",
        parts,
        *scheduler,
    )
    best = 'SELECT ?x { GRAPH view:jazz { ?x folk:kind "tag" ; folk:rank ?r } } ORDER BY ?r'
    _, *kept = csv.reader(cli("query", store, best, "--format", "csv").stdout.splitlines())
    folk.load(parts)
    assert kept == [[r["node"].value] for r in folk.run("folkrank", prefer="jazz", among="tag")]
    assert "--scheduler" in cli("view", "refresh", store, "jazz", ok=False).stderr
    assert "is fresh" in cli("view", "refresh", store, "jazz", *scheduler).stderr
