"""The first ranking after a write, against making the projections anew."""

import secrets
import shutil
from functools import partial
from pathlib import Path

from benchmarks.folksonomies import BASE
from benchmarks.scale.loading import Cost, cost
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


def measure(store: Path) -> dict[str, Cost]:
    """The middle of a few writes, each with the ranking after it. One of the new posts stays."""
    posts = [new_post() for _ in range(_ROUNDS)]
    updates = {
        "no tagging": [f"INSERT DATA {{ <{tag}> rdfs:seeAlso <{tag}> }}" for _, tag in posts],
        "one new post": [f"INSERT DATA {{ {post} }}" for post, _ in posts],
        "one post deleted": [f"DELETE DATA {{ {post} }}" for post, _ in posts[1:]],
    }
    with Folk(store) as folk:

        def write_and_rank(update: str) -> None:
            folk.update(update)
            folk.run("folkrank", prefer="tag 1")

        write_and_rank("")
        return {
            name: sorted(cost(partial(write_and_rank, update)) for update in of_kind)[_ROUNDS // 2]
            for name, of_kind in updates.items()
        }


def project_afresh(store: Path) -> dict[str, Cost]:
    """Delete the patched projections, make them from the store, and compare."""
    with Folk(store) as folk:
        patched = _ranking(folk)
    shutil.rmtree(Layout(store).projections)
    with Folk(store) as folk:
        spent = cost(lambda: folk.run("folkrank", prefer="tag 1"))
        assert patched == _ranking(folk), "The patched ranking is not the fresh one."
    print("The exact ranking on the patched projections equals that on the fresh ones.\n")
    return {"first projections, from the store": spent}


def _ranking(folk: Folk) -> list[tuple[object, ...]]:
    return list(map(tuple, folk.run("folkrank", prefer="tag 1", exact=True, limit=10_000)))
