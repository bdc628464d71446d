"""32 clients at once: python -m benchmarks.server.crowd [SECONDS]

Readers check each answer, writers read their own writes, and four clients send nothing but
requests that never end.
"""

import random
import statistics
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.measure import print_table
from sparqlfolk import Folk, demo
from tests.server.servers import ENDLESS_COUNT, ENDLESS_SORT, RUNAWAY, Server, rows_of

ACCOUNTS, BALANCE = 10, 100
OPTIONS = ("--timeout", 2, "--memory", 400, "--log", "off")
TOTAL = "SELECT (SUM(?b) AS ?sum) (COUNT(*) AS ?n) { ?account <x:balance> ?b }"
TRANSFER = """DELETE {{ <x:a{0}> <x:balance> ?from . <x:a{1}> <x:balance> ?to }}
    INSERT {{ <x:a{0}> <x:balance> ?less . <x:a{1}> <x:balance> ?more }}
    WHERE {{ <x:a{0}> <x:balance> ?from . <x:a{1}> <x:balance> ?to
        BIND(?from - 1 AS ?less) BIND(?to + 1 AS ?more) }}"""
READS = [
    TOTAL,
    "SELECT ?tag (COUNT(*) AS ?n) { ?post muto:hasTag ?tag } GROUP BY ?tag ORDER BY ?tag",
    """SELECT ?node { SERVICE folk:folkrank {
        [] folk:prefer "jazz" ; folk:among "tag" ; folk:node ?node ; folk:rank ?rank }
    } ORDER BY ?rank""",
    "SELECT ?total { GRAPH view:total { ?all ?is ?total } }",
]
RUNAWAYS = [
    {"query": ENDLESS_COUNT},
    {"query": ENDLESS_SORT},
    {"query": f"SELECT * {{ {RUNAWAY} }}"},
    {"update": f"INSERT {{ <x:a0> <x:balance> ?n }} WHERE {{ {ENDLESS_COUNT} }}"},
]


class Client:
    def __init__(self, server, number, end):
        self.http, self.number, self.end = server.client(), number, end
        self.draw = random.Random(number)
        self.tally = Counter()

    def steps(self):
        with self.http:
            while time.monotonic() < self.end:
                yield

    def ask(self, query, expected):
        response = self.http.post("/query", data={"query": query})
        if response.is_success:
            self.tally["right answers" if rows_of(response) == expected else "wrong answers"] += 1
        else:
            self.tally[f"reads refused with {response.status_code}"] += 1

    def read(self, answers):
        for _ in self.steps():
            self.ask(*self.draw.choice(answers))

    def write(self):
        for step, _ in enumerate(self.steps()):
            update = f"INSERT DATA {{ <x:w{self.number}> <x:wrote> {step} }}"
            if step % 2:
                update += " ; " + TRANSFER.format(*self.draw.sample(range(ACCOUNTS), 2))
            response = self.http.post("/update", data={"update": update})
            outcome = (
                "acknowledged" if response.is_success else f"refused with {response.status_code}"
            )
            self.tally[f"writes {outcome}"] += 1
            own = f"SELECT (COUNT(*) AS ?n) {{ <x:w{self.number}> <x:wrote> ?step }}"
            self.ask(own, [(str(self.tally["writes acknowledged"]),)])

    def run_away(self, form):
        """It waits for the failure, unless a result begins, which it walks away from."""
        for _ in self.steps():
            with self.http.stream("POST", "/sparql", data=form) as response:
                status = response.status_code
            self.tally[
                "runaways abandoned" if status == 200 else f"runaways stopped with {status}"
            ] += 1
            time.sleep(self.draw.uniform(0, 4 if "update" in form else 2))


def megabytes(server):
    """Pages that processes share are divided between them."""
    total = 0
    for process in server.family():
        with suppress(psutil.Error):
            total += process.memory_full_info().pss
    return total / 1e6


def run(store, seconds, readers=20, writers=8):
    """Returns counts of what happened, and the server's memory in each half second."""
    with Folk(store) as folk:
        demo.chapters()[0].load(folk)
        balances = "".join(f"<x:a{n}> <x:balance> {BALANCE} . " for n in range(ACCOUNTS))
        folk.update(f"INSERT DATA {{ {balances} }}")
        folk.views.create("total", f"CONSTRUCT {{ <x:all> <x:is> ?sum }} {{ {TOTAL} }}", auto=True)
        answers = [(q, [tuple(term.value for term in row) for row in folk.query(q)]) for q in READS]
    roles = [
        *[(Client.read, answers)] * readers,
        *[(Client.write,)] * writers,
        *((Client.run_away, form) for form in RUNAWAYS),
    ]
    with Server(store, *OPTIONS) as server, ThreadPoolExecutor(len(roles)) as pool:
        end, memory = time.monotonic() + seconds, []
        clients = [Client(server, number, end) for number in range(len(roles))]
        running = [
            pool.submit(role, c, *more) for c, (role, *more) in zip(clients, roles, strict=True)
        ]
        while time.monotonic() < end:
            time.sleep(0.5)
            memory.append(megabytes(server))
        for each in running:
            each.result()
    tally = sum((client.tally for client in clients), Counter())
    with Folk(store) as folk:
        kept = len(folk.query("SELECT * { ?writer <x:wrote> ?step }"))
    tally.update({"wrong answers": 0, "writes lost": tally["writes acknowledged"] - kept})
    return tally, memory


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        counts, samples = run(Path(folder) / "store", float(sys.argv[1]) if sys.argv[1:] else 60)
    print_table(["32 clients", "count"], sorted(counts.items()))
    quarters = [samples[n * len(samples) // 4 : (n + 1) * len(samples) // 4] for n in range(4)]
    print_table(
        ["memory of all processes, MB", "first quarter", "second", "third", "last"],
        (
            [measure.__name__, *(round(measure(q)) for q in quarters)]
            for measure in (statistics.median, max)
        ),
    )
