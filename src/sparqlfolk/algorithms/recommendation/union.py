"""The union of several lists of suggestions, in an order that favours none of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import TypeVar

_Item = TypeVar("_Item", bound=Hashable)


def union(rankings: Iterable[Iterable[_Item]], limit: int) -> list[tuple[_Item, float]]:
    """The best items by the sum of `1 / rank` over the lists; ties go to the earlier list."""
    scores: defaultdict[_Item, float] = defaultdict(float)
    for ranking in rankings:
        for rank, item in enumerate(ranking, 1):
            scores[item] += 1 / rank
    return sorted(scores.items(), key=lambda entry: -entry[1])[: limit or None]
