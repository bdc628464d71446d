import gzip
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pyoxigraph import Literal, NamedNode, Quad, Store

from sparqlfolk import Folk
from sparqlfolk.errors import LoadError, StoreError
from sparqlfolk.store.layout import FORMAT
from tests.tagging import EX, load, muto, random_assignments, values

OXIGRAPH = Path(sys.executable).with_name("oxigraph")
NEW_TAG = f"INSERT DATA {{ <{EX}r0> <http://purl.org/dc/terms/subject> 'new' }}"


@pytest.fixture
def path(tmp_path):
    with Folk(tmp_path / "store") as folk:
        load(folk, muto(random_assignments(1)))
        folk.views.create("v", "pagerank")
    return tmp_path / "store"


def has_tag(folk, label):
    return (label,) in values(folk.run("pagerank", "label", among="tag"))


def test_the_revision_moves_with_each_write_and_is_kept(path):
    with Folk(path) as folk:
        start = folk.revision
        folk.query("ASK {}")
        folk.run("pagerank")
        assert (folk.revision, folk.views["v"].status) == (start, "fresh")
        folk.update(NEW_TAG)
    with Folk(path) as folk:
        assert (folk.revision, folk.views["v"].status) == (start + 1, "stale")
        assert has_tag(folk, "new")


def test_a_newer_format_is_refused(path):
    marker = path / "sparqlfolk" / "format.json"
    assert json.loads(marker.read_text()) == {"format": FORMAT}
    marker.write_text(json.dumps({"format": FORMAT + 1}))
    with pytest.raises(StoreError, match=f"format version {FORMAT + 1}.*Upgrade"):
        Folk(path)


def test_a_store_is_locked_until_it_is_closed(path):
    with Folk(path) as folk:
        rows = folk.run("pagerank")
        with pytest.raises(StoreError, match="is locked"):
            Folk(path)
    with pytest.raises(StoreError, match="closed"):
        folk.query("ASK {}")
    with Folk(path) as again:
        assert again.run("pagerank") == rows


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(StoreError, match="not a store"):
        Folk(tmp_path)
    assert [file.name for file in tmp_path.iterdir()] == ["notes.txt"]


def test_the_oxigraph_command_opens_it_and_its_writes_are_noticed(path):
    subprocess.run([OXIGRAPH, "update", "-l", path, "-u", NEW_TAG], check=True)
    with Folk(path) as folk:
        assert folk.views["v"].status == "stale"
        assert has_tag(folk, "new")


def test_writes_to_an_attached_store_are_noticed():
    store = Store()
    folk = Folk(store)
    load(folk, muto(random_assignments(1)))
    folk.views.create("v", "pagerank")
    store.add(Quad(NamedNode(EX), NamedNode("http://purl.org/dc/terms/subject"), Literal("new")))
    assert folk.query("ASK { GRAPH folk:catalog { view:v folk:status 'stale' } }")
    assert has_tag(folk, "new")
    folk.close()
    assert Folk(store).views["v"].procedure == "pagerank"


def test_a_second_process_neither_projects_nor_compiles(path):
    program = """if True:
        import logging, sys
        from numba.core import event
        from sparqlfolk import Folk
        logging.basicConfig(level="INFO")
        with event.install_recorder("numba:compile") as compiled, Folk(sys.argv[1]) as folk:
            print(len(folk.run("pagerank", limit=1)), len(compiled.buffer))"""
    done = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("3 0\n", "")


@pytest.mark.parametrize("damage", [Path.unlink, lambda file: file.write_bytes(b"[1]\n")])
def test_projections_are_only_caches(path, damage):
    with Folk(path) as folk:
        before = folk.run("pagerank")
    files = list((path / "sparqlfolk" / "projections").glob("*.arrays"))
    assert files
    for file in files:
        damage(file)
    with Folk(path) as folk:
        assert folk.run("pagerank") == before


def test_a_failed_load_names_file_and_line_and_changes_nothing(path, tmp_path):
    lines = "".join(f"<x:s> <x:p> <x:o{number}> .\n" for number in range(30_000))
    (tmp_path / "bad.nt.gz").write_bytes(gzip.compress(f"{lines}<x:s> oops .\n".encode()))
    with Folk(path) as folk:
        revision = folk.revision
        with pytest.raises(LoadError, match=r"bad\.nt\.gz.*line 30,?001"):
            folk.load(tmp_path / "bad.nt.gz")
        assert not folk.query("ASK { <x:s> ?p ?o }")
        assert (folk.revision, folk.views["v"].status) == (revision, "fresh")


@pytest.mark.parametrize("on_disk", [True, False])
def test_a_backup_is_a_store(tmp_path, on_disk):
    with Folk(tmp_path / "store" if on_disk else None) as folk:
        load(folk, muto(random_assignments(1)))
        folk.views.create("v", "pagerank")
        folk.backup(tmp_path / "copy")
        before = folk.revision, folk.run("pagerank")
        folk.update(NEW_TAG)
        with pytest.raises(StoreError, match="exists already"):
            folk.backup(tmp_path / "copy")
    shutil.rmtree(tmp_path / "store", ignore_errors=True)
    with Folk(tmp_path / "copy") as copy:
        assert (copy.revision, copy.run("pagerank")) == before
        assert copy.views["v"].status == "fresh"
