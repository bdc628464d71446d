"""Whole loads, through `Folk.load` and `sparqlfolk load`."""

import gzip
import io
from dataclasses import fields

import pytest
from pyoxigraph import RdfFormat, parse

from sparqlfolk import Folk
from sparqlfolk.cli.commands.load import load as command
from sparqlfolk.errors import InputError, LimitError, LoadError
from sparqlfolk.readers import LoadOptions
from sparqlfolk.store.changes import MAX_TOUCHED
from tests.readers.loaded import ASSIGNMENTS, file
from tests.readers.samples import EVERY_KIND
from tests.readers.tables.test_forms import CLEAN

BROKEN = {
    "syntax.ttl": "<urn:s> <urn:p> <urn:o> .\n<urn:s> <urn:p> .",
    "cut.csv.gz": gzip.compress(CLEAN.encode())[:-12],
    "ambiguous.csv": "user,tag,item,date\na,b,c,01/02/2024\n",
    "deep.json": "[" * 1000,
}


@pytest.fixture(params=["memory", "disk"])
def anywhere(request, tmp_path):
    with Folk(tmp_path / "store" if request.param == "disk" else None) as folk:
        yield folk


def dumped(folk):
    folk.dump(output := io.BytesIO(), "nq")
    return set(parse(output.getvalue(), RdfFormat.N_QUADS))


def state(folk):
    graphs = {row["g"] for row in folk.query("SELECT ?g { GRAPH ?g {} }")}
    return dumped(folk), graphs, folk.revision


def triples(count):
    return "".join(f"<urn:s{n}> <urn:p> [] .\n" for n in range(count))


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_last_file_stores_nothing(name, anywhere):
    anywhere.load(file("user,tag,item\nann,jazz,1\n"))
    before = state(anywhere)
    with pytest.raises((LoadError, LimitError), match=name):
        anywhere.load(file(CLEAN), file(BROKEN[name], name), graph="urn:g", base="urn:other:")
    assert state(anywhere) == before
    anywhere.load(file("user,tag,item\nann,jazz,1\n"))
    assert state(anywhere) == before


def test_a_large_load_is_all_or_nothing_too(anywhere):
    anywhere.load(file(CLEAN))
    before, large = state(anywhere), triples(2 * MAX_TOUCHED)
    ranked = list(anywhere.run("pagerank"))
    with pytest.raises(LoadError, match="line 2"):
        anywhere.load(file(large), file(BROKEN["syntax.ttl"]), graph="urn:g")
    assert state(anywhere) == before
    assert list(anywhere.run("pagerank")) == ranked
    anywhere.load(file(large))
    revision = anywhere.revision
    anywhere.load(file(large))
    assert (len(dumped(anywhere) - before[0]), anywhere.revision) == (2 * MAX_TOUCHED, revision)


@pytest.mark.parametrize("options", [{}, {"user": "ann"}, {"graph": "urn:g"}], ids=str)
def test_loading_twice_changes_nothing(options, anywhere):
    report = anywhere.load(map(file, EVERY_KIND), **options)
    assert len(report.files) == len(EVERY_KIND)
    before = state(anywhere)
    anywhere.load(map(file, reversed(EVERY_KIND)), **options)
    assert state(anywhere) == before


@pytest.mark.parametrize("name", ["all.nq", "all.trig.gz"])
def test_what_is_stored_can_be_dumped_and_loaded_strictly(name, folk, tmp_path):
    folk.load(map(file, EVERY_KIND))
    folk.dump(tmp_path / name)
    with Folk() as copy:
        copy.load(tmp_path / name, strict=True)
        ground = [{quad for quad in dumped(f) if "_:" not in str(quad)} for f in (folk, copy)]
        assert ground[0] == ground[1]
        assert len(dumped(copy)) == len(dumped(folk))


def test_an_unknown_option_is_named(folk):
    with pytest.raises(InputError, match=r'"tag_colum".*tag_column'):
        folk.load(file(CLEAN), tag_colum=2)


def test_each_option_is_a_flag():
    flags = {parameter.name for parameter in command.params} - {"store", "files"}
    assert flags == {field.name for field in fields(LoadOptions)}


def test_flags_name_columns_and_split_cells(cli, tmp_path):
    table = "wer#was#womit#wann\nann#1#a/007#01/02/2024\n"
    flags = "--user-column wer --resource-column 2 --tag-column WOMIT --time-column wann"
    flags += " --delimiter # --tag-separator / --date-order mdy"
    cli("load", tmp_path / "s", "-", *flags.split(), input=table)
    query = "SELECT ?t ?d { [] muto:hasTag/muto:tagLabel ?t ; dcterms:created ?d } ORDER BY ?t"
    answer = cli("query", tmp_path / "s", query, "--format", "csv").stdout
    assert answer.split() == ["t,d", "007,2024-01-02", "a,2024-01-02"]


def test_the_base_is_kept_with_the_store(cli, tmp_path):
    store = tmp_path / "s"
    cli("load", store, "-", "--base", "http://e/", input="user,tag,item\n1,a,2\n")
    cli("load", store, "-", "--base", "http://refused/", input=BROKEN["syntax.ttl"], ok=False)
    cli("load", store, "-", input="user,tag,item\n3,a,2\n")
    with Folk(store) as folk:
        users = {row["user"].value for row in folk.query(ASSIGNMENTS)}
    assert users == {"http://e/user/1", "http://e/user/3"}


def test_skipped_rows_are_reported_or_refused(cli, tmp_path):
    table = "user,tag,item\nann,a,1\nbob,,2\nbob,,3\n"
    refused = cli("load", tmp_path / "s", "-", "--strict", input=table, ok=False)
    assert "line 3: a row with no tag" in refused.stderr
    assert not (tmp_path / "s").exists()
    loaded = cli("load", tmp_path / "s", "-", input=table)
    assert "skipped 2: a row with no tag (first at line 3)" in loaded.stderr
    assert loaded.stdout == ""


def test_movielens_loads_with_no_flags(cli, data, tmp_path):
    assert "3,683 rows" in cli("load", tmp_path / "s", data / "movielens" / "tags.csv").stderr
    ranked = cli("run", tmp_path / "s", "folkrank", "--prefer", "pixar", "--format", "csv")
    assert "tag/pixar" in ranked.stdout.lower()


def test_raw_lastfm_ranks_as_its_turtle(cli, data, lastfm_store, tmp_path):
    def scores(store):
        with Folk(store) as folk:
            rows = folk.run(
                "folkrank", ["node", "kind", "label", "score"], prefer="jazz", limit=300
            )
            return {key(row): float(row["score"].value) for row in rows}

    def key(row):
        if row["kind"].value == "tag":
            return "tag", row["label"].value.casefold()
        return row["kind"].value, row["node"].value.rpartition("/")[2]

    names = ["user_taggedartists.dat.gz", "tags.dat", "artists.dat.gz", "user_friends.dat"]
    cli("load", tmp_path / "raw", *(data / "lastfm" / name for name in names))
    expected = scores(lastfm_store)
    assert len(expected) == 900
    assert scores(tmp_path / "raw") == pytest.approx(expected, rel=1e-4)
