"""Choose the weights of `auto` on Last.fm, without the posts that `quality` scores.

The latest post of each user is dropped first. The weights are then fitted to the three posts
before it, each predicted from what is older. Each other constant is halved and doubled on
those posts. People are fitted to the friendships that are not scored. MovieLens is not read.
"""

from unittest.mock import patch

import numpy as np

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
)
from sparqlfolk.algorithms.recommendation import profiles as profiling
from sparqlfolk.algorithms.recommendation.auto import WEIGHTS, signals_for

CHOICES = (0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)
CANDIDATES = 100
LEAST_GAIN = 0.0003
CONSTANTS = [
    *((tag_signals, f"_{name}_POWER", Kind.TAG) for name in ("SIMILAR", "PEER", "NOVELTY")),
    *(
        (tag_signals, f"_UNSEEN_{name}", Kind.TAG)
        for name in ("GIVEN", "RECENT", "SIMILAR", "PEER")
    ),
    *((profiling, f"_{name}_SATURATION", Kind.TAG) for name in ("USER", "RESOURCE")),
    *(
        (interest_signals, name, Kind.RESOURCE)
        for name in ("_NEIGHBOURS", "_TOPIC_TAGS", "_FADING")
    ),
]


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


def vary_constants(taggings) -> None:
    older, posts = splits.hold_out_latest(taggings)

    def quality(module, name, kind, factor):
        usual = getattr(module, name)
        with patch.object(module, name, type(usual)(usual * factor)):
            profiles = older.profiles()
            requests = (
                Request(kind, p.user, p.resource if kind is Kind.TAG else None) for p in posts
            )
            found = [auto(profiles, request, 20).nodes for request in requests]
        if kind is Kind.TAG:
            return splits.tag_quality(found, posts)[2]
        return splits.resource_recall(found, posts)

    rows = ([c[1], *(quality(*c, factor) for factor in (0.5, 1, 2))] for c in CONSTANTS)
    print_table(["constant", "halved", "as it is", "doubled"], list(rows))


def fit_people(taggings) -> None:
    profiles = taggings.profiles()
    cases = [
        candidates(profiles, Request(Kind.USER, user), friends)
        for user, friends in splits.friends(DATA, taggings, half=0).items()
    ]
    even = dict.fromkeys(WEIGHTS[Kind.USER], 1.0)
    fit("people", Kind.USER, cases, [Reason.SHARED_TAG], even, 20)


def main() -> None:
    taggings, _ = splits.hold_out_latest(splits.lastfm(DATA))
    fit_people(taggings)
    vary_constants(taggings)
    posts, partial, resources = [], [], []
    for _ in range(3):
        taggings, held_out = splits.hold_out_latest(taggings)
        profiles = taggings.profiles()
        for post in held_out:
            request = Request(Kind.TAG, post.user, post.resource)
            posts.append(candidates(profiles, request, post.tags))
            request = Request(Kind.RESOURCE, post.user)
            resources.append(candidates(profiles, request, [post.resource]))
        for tag, post in splits.first_tag_given(held_out):
            request = Request(Kind.TAG, post.user, post.resource, (tag,))
            partial.append(candidates(profiles, request, post.tags))

    minor = [Reason.BROADER, Reason.NARROWER, Reason.POPULAR]
    weights = dict.fromkeys(WEIGHTS[Kind.TAG], 1.0) | dict.fromkeys(minor, CHOICES[0])
    free = [Reason.RECENT, Reason.SIMILAR, Reason.PEER, *minor]
    weights = fit("tags for a post", Kind.TAG, posts, free, weights, 5)
    fit("one tag given", Kind.TAG, partial, [Reason.TOGETHER, Reason.SAME_RESOURCES], weights, 5)
    even = dict.fromkeys(WEIGHTS[Kind.RESOURCE], 1.0)
    fit("resources", Kind.RESOURCE, resources, [Reason.TOPIC], even, 20)


if __name__ == "__main__":
    main()
