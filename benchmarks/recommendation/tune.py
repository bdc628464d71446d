"""Choose the weights of `auto` on Last.fm, without the posts that `quality` scores.

The latest post of each user is dropped first. The weights are then fitted to the three posts
before it, each predicted from what is older. Each other constant is halved and doubled on
those posts. People are fitted to the friendships that are not scored. MovieLens is not read.
"""

from collections import defaultdict
from unittest.mock import patch

import numpy as np
import pandas as pd
import pyarrow as pa
from pyoxigraph import RdfFormat, parse

from benchmarks.measure import DATA, print_table
from benchmarks.recommendation import splits
from sparqlfolk.algorithms.ranking import top_of
from sparqlfolk.algorithms.recommendation import (
    Kind,
    Reason,
    Request,
    auto,
    interest_signals,
    tag_signals,
    titles,
)
from sparqlfolk.algorithms.recommendation import profiles as profiling
from sparqlfolk.algorithms.recommendation.auto import WEIGHTS, signals_for
from sparqlfolk.terms import iri, label_key

CHOICES = (0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0)
CANDIDATES = 100
LEAST_GAIN = 0.0003
CONSTANTS = [
    *((tag_signals, f"_{name}_POWER", Kind.TAG) for name in ("SIMILAR", "PEER", "NOVELTY")),
    *(
        (tag_signals, f"_UNSEEN_{name}", Kind.TAG)
        for name in ("GIVEN", "RECENT", "SIMILAR", "PEER")
    ),
    *((profiling, f"_{name}_SATURATION", Kind.TAG) for name in ("USER", "RESOURCE")),
    (titles, "_UNSEEN_MENTIONS", Kind.TAG),
    *(
        (interest_signals, name, Kind.RESOURCE)
        for name in ("_NEIGHBOURS", "_TOPIC_TAGS", "_FADING", "_FAME_FOR_TAGS")
    ),
]


class LastFm:
    """The data in numbers, so that a trial takes no reading of a store."""

    def __init__(self) -> None:
        self.rows = splits.lastfm(DATA)
        self.rows["tag"], labels = pd.factorize(self.rows.tag, sort=True)
        self.sizes = tuple(self.rows[["user", "tag", "resource"]].max() + 1)
        genres = list(parse(path=DATA / "lastfm" / "genres.ttl", format=RdfFormat.TURTLE))
        name = {t.subject: t.object.value for t in genres if t.predicate == iri("skos:prefLabel")}
        steps = [(t.object, t.subject) for t in genres if t.predicate == iri("skos:narrower")]
        pairs = np.array([labels.get_indexer([name[a], name[b]]) for a, b in steps])
        self.hierarchy = tuple(pairs[(pairs >= 0).all(axis=1)].T)

        artists = splits.lastfm_table(DATA / "lastfm" / "artists.dat.gz")
        artists = artists[artists.id.isin(self.rows.resource)]
        owner, phrases = titles.phrases(pa.array(artists.name.map(label_key).tolist()))
        tags = labels.get_indexer(phrases.to_pylist())
        self.mentions = artists.id.to_numpy()[owner[tags >= 0]], tags[tags >= 0]
        self.title_tags = defaultdict(set)
        for artist, tag in zip(*self.mentions, strict=True):
            self.title_tags[artist].add(tag)

    def profiles(self, rows):
        columns = (rows[name].to_numpy(np.int32) for name in ("user", "tag", "resource"))
        time = rows.time.to_numpy(float)
        return profiling.profiles_of(*columns, self.sizes, time, self.hierarchy, self.mentions)

    def request(self, profiles, kind, post, tags=()):
        if kind is Kind.RESOURCE:
            return Request(kind, post.user, tags=tags)
        resource = post.resource if len(profiles.posts_on(post.resource)) else None
        return Request(kind, post.user, resource, tags, tuple(self.title_tags[post.resource]))


def candidates(profiles, request, wanted):
    """The signals of the likeliest candidates, which of them are wanted, and how many are."""
    reasons = list(WEIGHTS[request.among])
    signals = {reasons.index(s.reason): s.scores for s in signals_for(profiles, request)}
    total = sum(signals.values())
    total[request.left_out(profiles)] = -1
    nodes = top_of(total, CANDIDATES).nodes
    table = np.zeros((CANDIDATES, len(reasons)), np.float32)
    for column, scores in signals.items():
        table[:, column] = scores[nodes]
    return table, np.isin(nodes, list(wanted)), len(wanted)


def fit(name, kind, cases, free, weights, at):
    """Coordinate ascent on F1 at `at` over the weights of the `free` reasons."""
    tables, wanted, counts = (np.array(column) for column in zip(*cases, strict=True))

    def f1(trial):
        scores = tables @ np.array([trial[reason] for reason in WEIGHTS[kind]], np.float32)
        hits = np.take_along_axis(wanted, np.argpartition(-scores, at)[:, :at], 1).sum(1)
        precision, recall = hits.mean() / at, (hits / counts).mean()
        return 2 * precision * recall / (precision + recall)

    best = f1(weights)
    for reason in free * 3:
        for choice in CHOICES:
            if (score := f1(weights | {reason: choice})) > best + LEAST_GAIN:
                best, weights = score, weights | {reason: choice}
    print_table(["weight", name], [*((r.name, weights[r]) for r in free), (f"F1 at {at}", best)])
    return weights


def vary_constants(lastfm, rows) -> None:
    older, posts = splits.hold_out_latest(rows)
    random = np.random.default_rng(0)
    topics = [(random.choice(sorted(post.tags)).item(),) for post in posts]

    def quality(module, name, kind, factor):
        given = topics if name.endswith("FOR_TAGS") else [()] * len(posts)
        usual = getattr(module, name)
        with patch.object(module, name, type(usual)(usual * factor)):
            profiles = lastfm.profiles(older)
            pairs = zip(posts, given, strict=True)
            requests = (lastfm.request(profiles, kind, post, tags) for post, tags in pairs)
            found = [auto(profiles, request, 20).nodes for request in requests]
        if kind is Kind.TAG:
            return splits.tag_quality(found, posts)[2]
        return splits.resource_recall(found, posts)

    table = ([c[1], *(quality(*c, factor) for factor in (0.5, 1, 2))] for c in CONSTANTS)
    print_table(["constant", "halved", "as it is", "doubled"], list(table))


def fit_people(profiles) -> None:
    cases = [
        candidates(profiles, Request(Kind.USER, user), friends)
        for user, friends in splits.friends(DATA, half=0).items()
    ]
    even = dict.fromkeys(WEIGHTS[Kind.USER], 1.0)
    fit("people", Kind.USER, cases, [Reason.SHARED_TAG], even, 20)


def fit_posts(lastfm, rows) -> None:
    posts, partial, resources = [], [], []
    for _ in range(3):
        rows, held_out = splits.hold_out_latest(rows)
        profiles = lastfm.profiles(rows)
        for post in held_out:
            posts.append(candidates(profiles, lastfm.request(profiles, Kind.TAG, post), post.tags))
            request = lastfm.request(profiles, Kind.RESOURCE, post)
            resources.append(candidates(profiles, request, [post.resource]))
        for tag, post in splits.first_tag_given(held_out):
            request = lastfm.request(profiles, Kind.TAG, post, (tag,))
            partial.append(candidates(profiles, request, post.tags))
            if len(profiles.tag_posts.columns(tag)):
                partial.append(candidates(profiles, Request(Kind.TAG, tags=(tag,)), post.tags))

    minor = [Reason.BROADER, Reason.NARROWER, Reason.POPULAR]
    weights = dict.fromkeys(WEIGHTS[Kind.TAG], 1.0) | dict.fromkeys(minor, CHOICES[0])
    free = [Reason.RECENT, Reason.SIMILAR, Reason.PEER, Reason.TITLE, *minor]
    weights = fit("tags for a post", Kind.TAG, posts, free, weights, 5)
    fit("one tag given", Kind.TAG, partial, [Reason.TOGETHER, Reason.SAME_RESOURCES], weights, 5)
    even = dict.fromkeys(WEIGHTS[Kind.RESOURCE], 1.0)
    fit("resources", Kind.RESOURCE, resources, list(even)[1:], even, 20)


def main() -> None:
    lastfm = LastFm()
    rows, _ = splits.hold_out_latest(lastfm.rows)
    fit_people(lastfm.profiles(rows))
    fit_posts(lastfm, rows)
    vary_constants(lastfm, rows)


if __name__ == "__main__":
    main()
