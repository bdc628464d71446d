"""Seeded, made-up folksonomies with power-law degrees and topics."""

from itertools import pairwise
from pathlib import Path

import numpy as np

# Users, tags and resources per assignment in the data set of the FolkRank paper.
PAPER_ASSIGNMENTS = 17_362_212
PAPER_SIZES = (75_242, 533_191, 3_158_297)
TOPICS = 200
BASE = "http://example.org/made-up/"
KINDS = ("user", "tag", "resource")


def power_law(assignments: int, seed: int = 0) -> np.ndarray:
    """Distinct rows of user, tag and resource, sorted by post, in the paper's proportions.

    Each user and resource has a topic. Most posts are on a resource of the user's topic, and
    most of their tags belong to the resource's topic; the others follow global popularity.
    """
    random = np.random.default_rng(seed)
    users, tags, resources = (size * assignments // PAPER_ASSIGNMENTS + 1 for size in PAPER_SIZES)

    def popular(size: int, count: int, exponent: float) -> np.ndarray:
        power = 1 - exponent
        return ((random.random(count) * (size**power - 1) + 1) ** (1 / power)).astype(np.int64) - 1

    def near(topic: np.ndarray, size: int, exponent: float, share: float) -> np.ndarray:
        inside = popular(size // TOPICS + 2, len(topic), exponent) * TOPICS + topic % TOPICS
        anywhere = popular(size, len(topic), exponent)
        return np.where(random.random(len(topic)) < share, inside, anywhere)

    posts = int(assignments / 2.2)
    user = popular(users, posts, 0.7)
    resource = near(user, int(resources * 1.9), 0.75, 0.6)
    post = np.repeat(np.arange(posts), random.geometric(1 / 2.6, posts))
    tag = near(resource[post], int(tags * 1.2), 1.15, 0.6)

    # Numbers are shuffled, so that they say nothing about popularity or topic.
    columns = [_renumber(column, random) for column in (user[post], resource[post], tag)]
    shape = [int(column.max()) + 1 for column in columns]
    keys = np.sort(np.ravel_multi_index(columns, shape))
    keys = keys[np.diff(keys, prepend=-1) > 0]
    keys = keys[np.sort(random.permutation(len(keys))[:assignments])]
    user, resource, tag = np.unravel_index(keys, shape)
    return np.column_stack([_renumber(column, random) for column in (user, tag, resource)])


def _renumber(column: np.ndarray, random: np.random.Generator) -> np.ndarray:
    used = np.bincount(column) > 0
    return random.permutation(int(used.sum())).astype(np.int32)[(np.cumsum(used) - 1)[column]]


def write_turtle(rows: np.ndarray, path: Path) -> int:
    """Write `power_law`'s rows as MUTO posts with labelled tags; return the number of triples."""
    user, tag, resource = rows.T
    starts = np.flatnonzero(np.diff(user, prepend=-1) | np.diff(resource, prepend=-1))
    bounds = np.append(starts, len(rows))
    tags = int(tag.max()) + 1
    with path.open("w") as file:
        file.write("# Made-up data.\n@prefix muto: <http://purl.org/muto/core#> .\n")
        file.writelines(f"@prefix {kind[0]}: <{BASE}{kind}/> .\n" for kind in (*KINDS, "post"))
        file.writelines(f't:{number} muto:tagLabel "tag {number}" .\n' for number in range(tags))
        for first in range(0, len(starts), 100_000):
            cuts = bounds[first : first + 100_001]
            names = [f"t:{number}" for number in tag[cuts[0] : cuts[-1]].tolist()]
            posts = zip(rows[cuts[:-1]].tolist(), pairwise((cuts - cuts[0]).tolist()), strict=True)
            file.writelines(
                f"p:{u}-{r} muto:hasCreator u:{u} ; muto:taggedResource r:{r} ; "
                f"muto:hasTag {', '.join(names[start:end])} .\n"
                for (u, _, r), (start, end) in posts
            )
    return tags + 2 * len(starts) + len(rows)
