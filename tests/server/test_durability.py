"""Kills, crowds and a full disk. `benchmarks/server/` runs the first two at length."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from benchmarks.server import crowd, kills
from sparqlfolk import Folk
from tests.server.servers import Server


def test_no_kill_loses_a_write_or_leaves_a_view_or_projection_wrong(tmp_path):
    tally = kills.run(tmp_path / "store", rounds=len(kills.VICTIMS))
    assert tally["acknowledged updates"] and tally["acknowledged refreshes"]


def test_the_check_after_a_kill_notices_what_is_missing(folk):
    folk.update(f"INSERT DATA {{ {kills.tagging('first')} }}")
    write = {"added": {"second"}, "removed": set(), "acknowledged": True}
    with pytest.raises(AssertionError, match=r"lost: \{'second'\}"):
        kills.check(folk, [write], {"first"})
    folk.views.create("manual", kills.VIEW)
    folk.update("DELETE WHERE { GRAPH view:manual { ?user ?tag <x:r-first> } }")
    with pytest.raises(AssertionError, match="manual is partial"):
        kills.check(folk, [], {"first"})


def test_a_crowd_gets_right_answers_and_loses_no_write(tmp_path):
    tally, _ = crowd.run(tmp_path / "store", seconds=3, readers=2, writers=2)
    assert tally["wrong answers"] == tally["writes lost"] == 0
    assert tally["right answers"] and tally["writes acknowledged"]


@pytest.fixture
def small_disk(tmp_path):
    mount = ["mount", "-t", "tmpfs", "-o", "size=200m", "tmpfs", tmp_path]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("mounting a small file system needs privileges")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


def fill(disk):
    with (disk / "filler").open("wb", buffering=0) as filler, suppress(OSError):
        while filler.write(bytes(1 << 16)):
            pass


def write_until_refused(server, kept):
    """Each acknowledged write is added to `kept`, and can be read at once."""
    for number in range(len(kept), 2_000):
        response = server.update(
            f"INSERT DATA {{ <x:{number}> <x:p> '{os.urandom(40_000).hex()}' }}"
        )
        if response.is_error:
            assert response.status_code in (503, 507), response.text
            return response.text
        kept.append(f"x:{number}")
    raise AssertionError("the disk never filled")


def check_intact(server, kept):
    server.write("INSERT DATA { <x:last> <x:q> 1 }")
    assert server.ask("<x:last> <x:q> 1")
    server.stop()
    with Folk(server.store) as folk:
        found = {row[0].value for row in folk.query("SELECT ?s { ?s <x:p> ?o }")}
    # The write that failed may have reached the log.
    assert set(kept) <= found and len(found) <= len(kept) + 1


def test_a_full_disk_gives_errors_and_an_intact_store(small_disk):
    with Server(small_disk / "store") as server:
        server.write("INSERT DATA { <x:0> <x:p> 0 }")
        fill(small_disk)
        kept = ["x:0"]
        errors = [write_until_refused(server, kept) for _ in range(2)]
        errors.append(server.http.post("/load?name=a.nt", content="<x:a> <x:q> <x:b> .").text)
        assert all("space" in error or "disk is full" in error for error in errors), errors
        assert len(server.select("SELECT ?s { ?s <x:p> ?o }")) == len(kept)
        (small_disk / "filler").unlink()
        check_intact(server, kept)


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process")
def test_files_that_cannot_grow_give_errors_and_an_intact_store(tmp_path):
    """To the writer this is a full disk, and it takes no privileges."""
    with Server(tmp_path / "store") as server:
        writer, unlimited = server.writer(), psutil.RLIM_INFINITY
        writer.rlimit(psutil.RLIMIT_FSIZE, (500_000, unlimited))
        kept = []
        assert "Cannot" in write_until_refused(server, kept)
        assert len(server.select("SELECT ?s { ?s <x:p> ?o }")) == len(kept) > 0
        writer.rlimit(psutil.RLIMIT_FSIZE, (unlimited, unlimited))
        check_intact(server, kept)
