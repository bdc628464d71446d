"""Trias as published: NextClosure with frequency pruning in both loops.

Algorithms 1 to 3 of NEPOMUK deliverable D5.1. It is compiled like the product, so that a
comparison is one of algorithms, and intersects sorted lists, shortest first, as the authors do.
"""

import numpy as np
from numba import njit
from scipy.sparse import csr_array


def count_tri_concepts(assignments: np.ndarray, least: tuple[int, int, int]) -> int:
    """How many tri-concepts have at least `least` users, tags and resources."""
    user, tag, resource = assignments
    pairs, pair = np.unique(np.column_stack((tag, resource)), axis=0, return_inverse=True)
    table = csr_array((np.ones(len(user)), (user, pair)))
    lists = [(m.indptr.astype(int), m.indices.astype(int)) for m in (table, table.T.tocsr())]
    return _outer(*lists, pairs[:, 0].copy(), pairs[:, 1].copy(), np.array(least))


@njit(cache=True)
def _outer(by_user, by_pair, tag, resource, least):
    count, users = 0, np.arange(len(by_user[0]) - 1)
    pairs = _derive(by_user, users, len(tag))
    more = len(users) >= least[0]
    while more:
        if len(pairs) >= least[1] * least[2]:
            count += _inner(by_pair, users, pairs, tag[pairs], resource[pairs], least)
        more, users, pairs = _next_concept(by_user, by_pair, pairs, least[0])
    return count


@njit(cache=True)
def _inner(by_pair, users, pairs, tag, resource, least):
    tag = np.searchsorted(np.unique(tag), tag)
    resource = np.searchsorted(np.unique(resource), resource)
    by_tag, by_resource = _lists(tag, resource), _lists(resource, tag)
    width = resource.max() + 1
    count, tags, cell = 0, np.arange(tag.max() + 1), tag * width + resource
    resources = _derive(by_tag, tags, width)
    more = len(tags) >= least[1]
    while more:
        if len(resources) >= least[2]:
            box = (tags.reshape(-1, 1) * width + resources).ravel()
            count += len(_derive(by_pair, pairs[np.searchsorted(cell, box)], 0)) == len(users)
        more, tags, resources = _next_concept(by_tag, by_resource, resources, least[1])
    return count


@njit(cache=True)
def _next_concept(by_object, by_attribute, intent, least):
    """The lectically next concept whose extent has at least `least` objects."""
    attributes, before = len(by_attribute[0]) - 1, len(intent)
    for attribute in range(attributes - 1, -1, -1):
        if before and intent[before - 1] == attribute:
            before -= 1
            continue
        extent = _derive(by_attribute, np.append(intent[:before], attribute), 0)
        if len(extent) >= least:
            closed = _derive(by_object, extent, attributes)
            if np.searchsorted(closed, attribute) == before:
                return True, extent, closed
    return False, intent, intent


@njit(cache=True)
def _derive(lists, keys, everything):
    """What the lists of all `keys` have in common."""
    starts, values = lists
    if len(keys) == 0:
        return np.arange(everything)
    shortest = keys[np.argmin(starts[keys + 1] - starts[keys])]
    common = values[starts[shortest] : starts[shortest + 1]].copy()
    for key in keys:
        kept, at = 0, starts[key]
        for value in common:
            while at < starts[key + 1] and values[at] < value:
                at += 1
            if at < starts[key + 1] and values[at] == value:
                common[kept] = value
                kept += 1
        common = common[:kept]
        if kept == 0:
            break
    return common


@njit(cache=True)
def _lists(keys, values):
    order = np.argsort(keys * (values.max() + 1) + values)
    return np.searchsorted(keys[order], np.arange(keys.max() + 2)), values[order]
