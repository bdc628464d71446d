"""Last.fm and MovieLens as arrays, split by holding out each user's latest post."""

import csv
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from pyoxigraph import RdfFormat, parse

from sparqlfolk.algorithms.recommendation import Profiles, profiles_of

NARROWER = "http://www.w3.org/2004/02/skos/core#narrower"


@dataclass(frozen=True)
class Taggings:
    """Assignments with the first time of their post, and (narrower, broader) pairs of tags."""

    rows: pd.DataFrame
    sizes: tuple[int, int, int]
    broader: np.ndarray
    user_ids: np.ndarray

    def columns(self) -> list[np.ndarray]:
        return [self.rows[name].to_numpy(np.int32) for name in ("user", "tag", "resource")]

    def profiles(self, times: bool = True, hierarchy: bool = True) -> Profiles:
        time = self.rows.time.to_numpy() if times else None
        pairs = tuple(self.broader.T) if hierarchy else None
        return profiles_of(*self.columns(), self.sizes, time, pairs)


@dataclass(frozen=True)
class Post:
    user: int
    resource: int
    tags: frozenset[int]


def lastfm(data: Path) -> Taggings:
    folder = data / "lastfm"
    rows = pd.read_csv(folder / "user_taggedartists.dat.gz", sep="\t")
    names = pd.read_csv(
        folder / "tags.dat", sep="\t", encoding="latin-1", quoting=csv.QUOTE_NONE, na_filter=False
    )
    label = dict(zip(names.tagID, names.tagValue.map(_folded), strict=True))
    label_of_iri = {f"http://example.org/lastfm/tag/{tag}": text for tag, text in label.items()}
    pairs = [
        (label_of_iri.get(triple.object.value), label_of_iri.get(triple.subject.value))
        for triple in parse(path=folder / "genres.ttl", format=RdfFormat.TURTLE)
        if triple.predicate.value == NARROWER
    ]
    time = pd.to_datetime(rows[["year", "month", "day"]]).astype("datetime64[s]").astype("int64")
    return _numbered(rows.userID, rows.tagID.map(label), rows.artistID, time, pairs)


def movielens(data: Path) -> Taggings:
    rows = pd.read_csv(data / "movielens" / "tags.csv", na_filter=False)
    return _numbered(rows.userId, rows.tag.map(_folded), rows.movieId, rows.timestamp, [])


def hold_out_latest(taggings: Taggings) -> tuple[Taggings, list[Post]]:
    """Take the latest post of each user who has two or more; ties go to the higher resource."""
    rows = taggings.rows
    posts = rows.drop_duplicates(["user", "resource"]).sort_values(["user", "time", "resource"])
    latest = posts[posts.duplicated("user")].drop_duplicates("user", keep="last")
    held = rows.resource == rows.user.map(latest.set_index("user").resource)
    tags = defaultdict(set)
    for row in rows[held].itertuples():
        tags[row.user, row.resource].add(row.tag)
    held_out = [Post(*key, frozenset(tags[key])) for key in sorted(tags)]
    return replace(taggings, rows=rows[~held]), held_out


def first_tag_given(posts: list[Post]) -> list[tuple[int, Post]]:
    """Each post with several tags, as one seeded choice of them and a post with the others."""
    random = np.random.default_rng(0)
    picks = [(int(random.choice(sorted(post.tags))), post) for post in posts if len(post.tags) > 1]
    return [(tag, replace(post, tags=post.tags - {tag})) for tag, post in picks]


def friends(data: Path, taggings: Taggings, half: int) -> dict[int, set[int]]:
    """Half of the Last.fm friendships: 0 to tune on, 1 to score. No recommender reads them."""
    number = {user: index for index, user in enumerate(taggings.user_ids)}
    found = defaultdict(set)
    for user, friend in pd.read_csv(data / "lastfm" / "user_friends.dat", sep="\t").to_numpy():
        if (number[user] + number[friend]) % 2 == half:
            found[number[user]].add(number[friend])
    return found


def tag_quality(suggested: list[np.ndarray], posts: list[Post], at: int = 5) -> list[float]:
    """Mean precision, mean recall, and the F1 of the two means."""
    pairs = zip(suggested, posts, strict=True)
    hits = np.array([len(post.tags & set(tags[:at].tolist())) for tags, post in pairs])
    precision = float(hits.mean() / at)
    recall = float(np.mean(hits / [len(post.tags) for post in posts]))
    return [precision, recall, 2 * precision * recall / (precision + recall or 1)]


def resource_recall(suggested: list[np.ndarray], posts: list[Post], at: int = 20) -> float:
    """The share of the held-out resources that are among the first suggestions."""
    pairs = zip(suggested, posts, strict=True)
    return float(np.mean([post.resource in resources[:at] for resources, post in pairs]))


def _folded(label: str) -> str:
    return " ".join(unicodedata.normalize("NFC", label).casefold().split())


def _numbered(users, tags, resources, times, broader) -> Taggings:
    (user, user_ids), (tag, labels), (resource, resource_ids) = (
        pd.factorize(column, sort=True) for column in (users, tags, resources)
    )
    rows = pd.DataFrame({"user": user, "tag": tag, "resource": resource, "time": times})
    rows["time"] = rows.groupby(["user", "resource"]).time.transform("min").astype(float)
    number = {label: index for index, label in enumerate(labels)}
    pairs = [(number[a], number[b]) for a, b in broader if a in number and b in number]
    return Taggings(
        rows.drop_duplicates(),
        (len(user_ids), len(labels), len(resource_ids)),
        np.array(pairs, np.int32).reshape(-1, 2),
        user_ids.to_numpy(),
    )
