"""Counts and times for Prometheus."""

from collections.abc import Callable

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_BUCKETS = (0.002, 0.01, 0.05, 0.25, 1, 5, 25, 125)


class Metrics:
    """One server's metrics. No label takes its value from a client's text."""

    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        self._requests = Counter(
            "sparqlfolk_requests_total", "Requests.", ["route", "status"], registry=registry
        )
        self._seconds = Histogram(
            "sparqlfolk_request_seconds",
            "The time from a request to the end of its response.",
            ["route"],
            buckets=_BUCKETS,
            registry=registry,
        )
        self._stopped = Counter(
            "sparqlfolk_stopped_total", "Jobs that were stopped.", ["reason"], registry=registry
        )
        self._refreshes = Counter(
            "sparqlfolk_refreshes_total", "Refreshes of views.", ["outcome"], registry=registry
        )

    def answered(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._seconds.labels(route).observe(seconds)

    def stopped(self, reason: str) -> None:
        self._stopped.labels(reason).inc()

    def refreshed(self, outcome: str) -> None:
        self._refreshes.labels(outcome).inc()

    def watch(self, name: str, help: str, measure: Callable[[], float]) -> None:
        """Add a gauge that is measured when it is asked for."""
        Gauge(f"sparqlfolk_{name}", help, registry=self._registry).set_function(measure)

    def text(self) -> bytes:
        return generate_latest(self._registry)
