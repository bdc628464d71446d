"""How well each method of `recommend` predicts the rest of a Wikispeedia path from its start.

The store has the categories, the training paths and the first half of each test path. With
`--tune` the test paths are dropped and as many training paths take their place.
"""

import io
import sys

import numpy as np

from benchmarks.measure import DATA, print_table
from benchmarks.recommendation import stores, wikispeedia
from sparqlfolk import Folk
from sparqlfolk.readers import DEFAULT_BASE
from sparqlfolk.terms import local_name

METHODS = ("popular", "content", "collaborative", "paths", "framels", "union", "auto")
TEST_PATHS = wikispeedia.TEST_PATHS


def store_of(site: wikispeedia.Site, paths: list) -> Folk:
    """Each path is a user, who is named by its position."""
    clicks = ((user, *click) for user, path in enumerate(paths) for click in path)
    folk = Folk()
    for header, rows in (("group,member", site.memberships), ("user,from,to", clicks)):
        text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
        folk.load(io.BytesIO(text.encode()), format="csv")
    return folk


def halves(path: list) -> tuple[list, wikispeedia.Visit]:
    known, rest = path[: (len(path) + 1) // 2], path[(len(path) + 1) // 2 :]
    seen = [page for click in known for page in click]
    coming = {page for _, page in rest[: wikispeedia.HORIZON]}.difference(seen)
    return known, wikispeedia.Visit(seen[-1], seen, coming)


def f_measure(folk: Folk, visits: dict, method: str, with_page: bool) -> str:
    lists = []
    for user, visit in visits.items():
        rows = folk.run(
            "recommend",
            user=f"{DEFAULT_BASE}user/{user}",
            resource=f"{DEFAULT_BASE}resource/{visit.page}" if with_page else None,
            among="resource",
            limit=wikispeedia.SHORT_LIST,
            method=method,
        )
        lists.append([int(local_name(row["node"].value)) for row in rows])
    return f"{wikispeedia.quality(list(visits.values()), lists)[2]:.3f}"


def prepared(tune: bool) -> tuple[Folk, dict]:
    site = wikispeedia.read(DATA)
    order = np.random.default_rng(0).permutation(len(site.paths))[TEST_PATHS * tune :]
    paths = [site.paths[index] for index in order if site.paths[index]]
    known, visits = zip(*map(halves, paths[:TEST_PATHS]), strict=True)
    folk = store_of(site, [*known, *paths[TEST_PATHS:]])
    return folk, {user: visit for user, visit in enumerate(visits) if visit.coming}


def main() -> None:
    stores.without_notices()
    folk, visits = prepared("--tune" in sys.argv)
    print_table(
        [f"Wikispeedia, {len(visits):,} paths", "user and page: F at 5", "user alone: F at 5"],
        (
            [f"`{m}`", *(f_measure(folk, visits, m, page) for page in (True, False))]
            for m in METHODS
        ),
    )


if __name__ == "__main__":
    main()
