"""The first ranking after a write, against making the projections anew."""

import secrets
import shutil
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.folksonomies import BASE
from benchmarks.measure import peak_megabytes, print_table, timed
from sparqlfolk import Folk
from sparqlfolk.store.layout import Layout

_ROUNDS = 5


def new_post() -> tuple[str, str]:
    """A post on a new resource with a new tag and two old ones; and the new tag's IRI."""
    name = secrets.token_hex(4)
    post, resource, tag = (f"{BASE}{kind}/1{name}" for kind in ("post", "resource", "tag"))
    return (
        f"<{post}> muto:hasCreator <{BASE}user/1> ; muto:taggedResource <{resource}> ; "
        f'muto:hasTag <{tag}>, <{BASE}tag/1>, <{BASE}tag/2> . <{tag}> muto:tagLabel "{name}" .'
    ), tag


def measure(store: Path, projecting: float | None) -> None:
    """`projecting` is what the first projections took after the load, if that was measured."""
    posts = [new_post() for _ in range(_ROUNDS)]
    updates = {
        "no tagging": [f"INSERT DATA {{ <{tag}> rdfs:seeAlso <{tag}> }}" for _, tag in posts],
        "one new post": [f"INSERT DATA {{ {post} }}" for post, _ in posts],
        "one post deleted": [f"DELETE DATA {{ {post} }}" for post, _ in posts[1:]],
    }
    with Folk(store) as folk:
        folk.run("folkrank", prefer="tag 1")

        def write_and_rank(update: str) -> None:
            folk.update(update)
            folk.run("folkrank", prefer="tag 1")

        seconds = {
            name: median(timed(partial(write_and_rank, update))[0] for update in of_kind)
            for name, of_kind in updates.items()
        }
        patched, peak = _ranking(folk, posts[0][1]), peak_megabytes()
    shutil.rmtree(Layout(store).projections)
    with Folk(store) as folk:
        anew, _ = timed(lambda: folk.run("folkrank", prefer="tag 1"))
        assert patched == _ranking(folk, posts[0][1]), "The patched ranking is not the fresh one."
    firsts = {"from the store": anew} | ({"in the load": projecting} if projecting else {})
    print_table(
        ["write, then rank", "seconds", *(f"of {v:.1f} s {k}" for k, v in firsts.items())],
        [[k, v, *(f"1/{first / v:.0f}" for first in firsts.values())] for k, v in seconds.items()],
    )
    print("The patched ranking equals the fresh one.")
    print(f"Peak MB: {peak:,.0f} patching, {peak_megabytes():,.0f} projecting from the store\n")


def _ranking(folk: Folk, tag: str) -> list[tuple[object, ...]]:
    return list(map(tuple, folk.run("folkrank", prefer=tag, exact=True, limit=1000)))
