"""Stores without the held-out posts, asked through `Folk.run` as any user would ask them."""

import io
import logging
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from benchmarks.recommendation import splits
from sparqlfolk import Folk
from sparqlfolk.readers import DEFAULT_BASE
from sparqlfolk.terms import label_key, local_name

LASTFM = "http://example.org/lastfm/"


@dataclass(frozen=True)
class Trial:
    """`users` and `resources` are the namespaces of the ids in `posts`."""

    folk: Folk
    posts: list[splits.Post]
    users: str
    resources: str

    def tag_quality(self, **inputs) -> list[float]:
        """Precision, recall and F1 at 5 of the tags for each post's user and resource."""
        found = [
            self._tags(
                user=f"{self.users}{post.user}",
                resource=f"{self.resources}{post.resource}",
                **inputs,
            )
            for post in self.posts
        ]
        return splits.tag_quality(found, self.posts)

    def related_quality(self, **inputs) -> float:
        """F1 at 5 of the tags related to one tag of each post, against its other tags."""
        given, rest = zip(*splits.first_tag_given(self.posts), strict=True)
        every = self.folk.run("pagerank", ["label"], among="tag", limit=0)
        known = {label_key(row["label"].value) for row in every}
        related = {tag: self._tags(tag=tag, **inputs) for tag in known.intersection(given)}
        return splits.tag_quality([related.get(tag, []) for tag in given], rest)[2]

    def resource_recall(self, **inputs) -> float:
        lists = self.lists("resource", **inputs)
        return splits.resource_recall([lists[post.user] for post in self.posts], self.posts)

    def lists(self, among: str, **inputs) -> dict[int, list[int]]:
        """The ids of the 20 best suggestions for every user."""
        lists = defaultdict(list)
        for row in self.folk.run("recommend", ["for", "node"], among=among, limit=20, **inputs):
            user, node = (int(local_name(term.value)) for term in row)
            lists[user].append(node)
        return lists

    def _tags(self, **inputs) -> list[str]:
        rows = self.folk.run("recommend", ["label"], limit=5, **inputs)
        return [label_key(row["label"].value) for row in rows]


def lastfm(data: Path) -> Trial:
    _, posts = splits.hold_out_latest(splits.lastfm(data))
    folk = Folk()
    folk.load(data / "lastfm" / "lastfm.ttl.gz", data / "lastfm" / "genres.ttl")
    held_out = " ".join(f"<{LASTFM}post/{post.user}-{post.resource}>" for post in posts)
    folk.update(f"DELETE {{ ?post ?p ?o }} WHERE {{ VALUES ?post {{ {held_out} }} ?post ?p ?o }}")
    return Trial(folk, posts, f"{LASTFM}user/", f"{LASTFM}artist/")


def movielens(data: Path) -> Trial:
    older, posts = splits.hold_out_latest(splits.movielens(data))
    folk = Folk()
    folk.load(io.BytesIO(older.to_csv(index=False).encode()), format="csv")
    return Trial(folk, posts, f"{DEFAULT_BASE}user/", f"{DEFAULT_BASE}resource/")


def without_notices() -> None:
    """Many held-out resources are new, and each would be reported."""
    logging.getLogger("sparqlfolk").setLevel(logging.ERROR)
