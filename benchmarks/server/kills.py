"""`kill -9` during updates, loads and view refreshes: python -m benchmarks.server.kills [ROUNDS]

In each round three clients work until, at a random moment, some of the server's processes are
killed. The store is then compared with what was acknowledged, and with plain SPARQL.
"""

import argparse
import io
import random
import sys
import tempfile
import threading
import time
from collections import Counter
from contextlib import ExitStack, closing, suppress
from functools import partial
from itertools import count
from pathlib import Path

import httpx
import psutil

from benchmarks.measure import print_table
from sparqlfolk import Folk
from sparqlfolk.client.remote import Remote
from sparqlfolk.store.changes import MAX_TOUCHED
from sparqlfolk.store.layout import Layout
from sparqlfolk.store.ledger import Ledger
from sparqlfolk.terms import PREFIXES
from tests.server.servers import Server, eventually, is_running

VICTIMS = ("writer", "all processes", "all workers", "the server alone")
CALL = "SERVICE folk:assignments { [] folk:user ?user ; folk:tag ?tag ; folk:resource ?resource }"
PLAIN = "?post muto:hasCreator ?user ; muto:hasTag ?tag ; muto:taggedResource ?resource"
PARTS = "muto:hasCreator|muto:hasTag|muto:taggedResource"
# The view says how large it is, so a part of it cannot pass for the whole.
VIEW = f"""CONSTRUCT {{ ?user ?tag ?resource . <x:view> <x:size> ?size }} WHERE {{
    {{ {CALL} }} UNION {{ SELECT (COUNT(*) AS ?size) {{ {CALL} }} }} }}"""
BULK_EVERY = 7
ROUNDS_PER_STORE = 20


def tagging(name):
    draw = random.Random(name).randrange
    said = {"hasCreator": f"u{draw(30)}", "hasTag": f"t{draw(40)}", "taggedResource": f"r-{name}"}
    return "".join(f"<x:{name}> <{PREFIXES['muto']}{p}> <x:{o}> .\n" for p, o in said.items())


class Round:
    """Each write adds some posts and may remove one, so it can be found whole or not at all."""

    def __init__(self, server, number):
        self.server, self.number = server, number
        self.writes, self.family = [], []
        self.done = Counter()
        self._over = threading.Event()

    def play(self, victim, delay):
        kinds = (self._updates, self._loads, self._refreshes)
        clients = [threading.Thread(target=self._client, args=[kind]) for kind in kinds]
        for client in clients:
            client.start()
        try:
            eventually(lambda: self.done["_refreshes"])
            time.sleep(delay)
            self.family = self.server.family()
            for process in self._victims(victim):
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        finally:
            self._over.set()
            for client in clients:
                client.join()

    def left_nobody(self):
        return not any(map(is_running, self.family))

    def _victims(self, victim):
        match victim:
            case "writer":
                return [eventually(self.server.writer)]
            case "all workers":
                return self.server.workers()
        return self.family[: 1 if victim == "the server alone" else None]

    def _client(self, kind):
        with self.server.client() as http, suppress(httpx.TransportError):
            for response in kind(http):
                assert response.is_success or response.status_code >= 500, response.text
                self.done[kind.__name__] += response.is_success
                if self._over.is_set() or not response.is_success:
                    return

    def _write(self, added, removed, send):
        self.writes.append(write := {"added": added, "removed": removed, "acknowledged": False})
        response = send()
        write["acknowledged"] = response.is_success
        return response

    def _updates(self, http):
        for step in count():
            kept, brief, last = (
                f"{self.number}-{name}" for name in (f"k{step}", f"b{step}", f"b{step - 1}")
            )
            removal = f"WHERE {{ <x:{last}> ?p ?o }}" if step % 2 else f"DATA {{ {tagging(last)} }}"
            text = f" ; DELETE {removal} ; ".join(
                f"INSERT DATA {{ {tagging(name)} }}" for name in (kept, brief)
            )
            send = partial(http.post, "/update", data={"update": text})
            yield self._write({kept, brief}, {last}, send)
            time.sleep(0.01)

    def _loads(self, http):
        for step in count():
            names = [f"{self.number}-l{step}-{n}" for n in range(4)]
            # Past this size a load takes another road into the store.
            is_bulk = self.number % BULK_EVERY == 0 and self.done["_refreshes"]
            padding = (
                f'<x:pad{n}> <x:in> "{names[0]}" .\n' for n in range(MAX_TOUCHED * bool(is_bulk))
            )
            content = "".join([tagging(names[0]), *padding, *map(tagging, names[1:])])
            path = "/load?name=posts.nt" if step % 2 else "/store?default"
            send = partial(http.post, path, content=content, headers={"Content-Type": "text/plain"})
            yield self._write(set(names), set(), send)
            time.sleep(0.03)

    def _refreshes(self, http):
        while True:
            yield http.post("/api/views", json={"refresh": "manual"})


def check(folk, writes, before):
    """Raise at any fault. Returns the posts in the store, and how many views were fresh."""
    sizes = folk.query(f"SELECT ?s (COUNT(*) AS ?n) {{ ?s {PARTS} ?o }} GROUP BY ?s")
    assert all(size.value == "3" for _, size in sizes), "a post is partial"
    posts, expected = {post.value[2:] for post, _ in sizes}, set(before)
    for write in writes:
        if write["acknowledged"] or write["added"] & posts:
            expected = expected - write["removed"] | write["added"]
    assert posts == expected, f"lost: {expected - posts}, unasked for: {posts - expected}"

    truth = set(map(tuple, folk.query(f"SELECT ?user ?tag ?resource {{ {PLAIN} }}")))
    assert set(map(tuple, folk.run("assignments"))) == truth, "a projection is out of date"
    fresh = 0
    for name in ("manual", "auto"):
        entry = f"GRAPH folk:catalog {{ view:{name} folk:status ?status }}"
        rows = folk.query(f"SELECT ?s ?p ?o ?status {{ {entry} GRAPH view:{name} {{ ?s ?p ?o }} }}")
        triples = {tuple(row)[:3] for row in rows if row["s"].value != "x:view"}
        size = [int(row["o"].value) for row in rows if row["s"].value == "x:view"]
        assert size == [len(triples)], f"the view {name} is partial"
        if rows[0]["status"].value == "fresh":
            assert triples == truth, f"the view {name} is wrongly fresh"
            fresh += 1
    return posts, fresh


def check_ranking(folk, posts):
    """The projections on disk rank as those of a new store do."""
    with Folk() as new:
        new.load(io.StringIO("".join(map(tagging, posts))), format="nt")
        ours, theirs = (
            {row["node"]: float(row["score"].value) for row in each.run("pagerank", limit=0)}
            for each in (folk, new)
        )
    assert ours.keys() == theirs.keys(), "the ranking graph is out of date"
    assert sum(abs(ours[node] - theirs[node]) for node in ours) < 1e-5


def run(store, rounds, seed=0):
    """Returns counts of what happened."""
    tally, draw, posts = Counter(), random.Random(seed), {"first"}
    with Folk(store) as folk:
        folk.update(f"INSERT DATA {{ {tagging('first')} }}")
        folk.views.create("manual", VIEW)
        folk.views.create("auto", VIEW, auto=True)
    with ExitStack() as running:
        server = None
        for number in range(rounds):
            server = server or running.enter_context(Server(store, "--log", "off"))
            played, victim = Round(server, number), VICTIMS[number % 4]
            played.play(victim, draw.uniform(0, 1.5 if number % BULK_EVERY == 0 else 0.4))
            if victim in ("writer", "all workers"):
                posts, fresh = check(Remote(server.url), played.writes, posts)
            else:
                eventually(played.left_nobody)
                running.close()
                server = None
                with closing(Ledger(Layout(store).ledger)) as ledger:
                    tally["restarts that found a write under way"] += ledger.interrupted()
                with Folk(store) as folk:
                    posts, fresh = check(folk, played.writes, posts)
                    check_ranking(folk, posts)
            tally[f"kills of {victim}"] += 1
            tally["fresh views compared"] += fresh
            tally["writes in flight"] += sum(not write["acknowledged"] for write in played.writes)
            tally.update({f"acknowledged {kind[1:]}": n for kind, n in played.done.items()})
    return tally


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", type=int, nargs="?", default=200)
    parser.add_argument("--seed", type=int, default=0)
    asked, total = parser.parse_args(), Counter()
    # A new store now and then keeps the checks short.
    for first in range(0, asked.rounds, ROUNDS_PER_STORE):
        with tempfile.TemporaryDirectory() as folder:
            rounds = min(ROUNDS_PER_STORE, asked.rounds - first)
            total += run(Path(folder) / "store", rounds, asked.seed + first)
        print(f"{first + rounds} rounds: {dict(total)}", file=sys.stderr)
    print_table([f"{asked.rounds} rounds, no fault", "count"], sorted(total.items()))
