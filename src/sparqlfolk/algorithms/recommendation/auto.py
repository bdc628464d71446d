"""The default recommender: a weighted sum of signals, each of which can be put into words."""

from collections.abc import Iterator

from sparqlfolk.algorithms.recommendation.interest_signals import resource_signals, user_signals
from sparqlfolk.algorithms.recommendation.profiles import Kind, Profiles
from sparqlfolk.algorithms.recommendation.signals import (
    Reason,
    Request,
    Signal,
    Suggestions,
    blend,
    most_popular,
)
from sparqlfolk.algorithms.recommendation.tag_signals import tag_signals

# `benchmarks.recommendation.tune` finds the weights, on posts older than those that are scored.
WEIGHTS = {
    Kind.TAG: {
        Reason.RECENT: 1.0,
        Reason.SIMILAR: 0.75,
        Reason.GIVEN: 1.0,
        Reason.PEER: 1.0,
        Reason.BROADER: 0.05,
        Reason.NARROWER: 0.35,
        Reason.POPULAR: 0.05,
        Reason.TOGETHER: 0.75,
        Reason.SAME_RESOURCES: 0.2,
        Reason.TITLE: 3.0,
    },
    Kind.RESOURCE: {Reason.NEIGHBOUR: 1.0, Reason.TOPIC: 1.0},
    Kind.USER: {Reason.SHARED_TAG: 0.05, Reason.SHARED_RESOURCE: 1.0},
}


def auto(profiles: Profiles, request: Request, limit: int) -> Suggestions:
    """The best suggestions, or the most popular nodes if no signal speaks for any."""
    left_out = request.left_out(profiles)
    found = blend(signals_for(profiles, request), left_out, limit, WEIGHTS[request.among])
    return found if len(found.nodes) else most_popular(profiles, request, limit)


def signals_for(profiles: Profiles, request: Request) -> Iterator[Signal]:
    return (user_signals, tag_signals, resource_signals)[request.among](profiles, request)
