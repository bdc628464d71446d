"""Seeded, made-up folksonomies with power-law degrees and topics."""

import numpy as np

# Users, tags and resources per assignment in the data set of the FolkRank paper.
PAPER_ASSIGNMENTS = 17_362_212
PAPER_SIZES = (75_242, 533_191, 3_158_297)
TOPICS = 200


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
