"""How well each method predicts each user's latest post, and their friends."""

import numpy as np

from benchmarks.measure import DATA, print_table
from benchmarks.recommendation import splits
from sparqlfolk.algorithms.ranking import folk_graph
from sparqlfolk.algorithms.recommendation import (
    Kind,
    Request,
    auto,
    by_folkrank,
    collaborative,
    content_based,
    most_popular,
)


def methods(taggings):
    """Each method by name, as a function from requests to the nodes suggested for each."""
    profiles = taggings.profiles()
    graph = folk_graph(*taggings.columns(), taggings.sizes)

    def each(method, known=profiles):
        return lambda requests: [method(known, request, 20).nodes for request in requests]

    return {
        "most popular": each(most_popular),
        "`content`": each(content_based),
        "`collaborative` (Jaccard)": each(collaborative),
        "`folkrank`": lambda requests: [
            s.nodes for s in by_folkrank(graph, profiles, requests, 20)
        ],
        "`auto` without times": each(auto, taggings.profiles(times=False)),
        "`auto` without the hierarchy": each(auto, taggings.profiles(hierarchy=False)),
        "`auto`": each(auto),
    }


def latest_posts(name, taggings) -> None:
    older, posts = splits.hold_out_latest(taggings)
    given, rest = zip(*splits.first_tag_given(posts), strict=True)
    rows = []
    for method, suggest in methods(older).items():
        tags = suggest([Request(Kind.TAG, post.user, post.resource) for post in posts])
        related = suggest([Request(Kind.TAG, tags=(tag,)) for tag in given])
        resources = suggest([Request(Kind.RESOURCE, post.user) for post in posts])
        figures = [*splits.tag_quality(tags, posts), splits.tag_quality(related, rest)[2]]
        rows.append(
            [method, *(f"{x:.3f}" for x in (*figures, splits.resource_recall(resources, posts)))]
        )
    header = ["tags: P at 5", "R at 5", "F1 at 5", "related tags: F1 at 5", "resources: R at 20"]
    print_table([f"{name}, {len(posts):,} posts", *header], rows)


def people(taggings) -> None:
    friends = splits.friends(DATA, taggings, half=1)
    rows = []
    for method, suggest in methods(taggings).items():
        if "without" not in method:
            found = suggest([Request(Kind.USER, user) for user in friends])
            pairs = zip(friends.values(), found, strict=True)
            recall = np.mean([np.isin(list(real), users).mean() for real, users in pairs])
            rows.append([method, f"{recall:.3f}"])
    print_table(["Last.fm", "friends: R at 20"], rows)


def main() -> None:
    lastfm = splits.lastfm(DATA)
    latest_posts("Last.fm", lastfm)
    latest_posts("MovieLens", splits.movielens(DATA))
    people(lastfm)


if __name__ == "__main__":
    main()
