"""Waiting for a worker, and how long one may be kept."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from sparqlfolk.server.failures import HttpError, unavailable
from sparqlfolk.server.metrics import Metrics


class Line:
    """`places` requests go on at once, and up to `length` more wait in order of arrival."""

    def __init__(self, places: int, length: int) -> None:
        self.waiting = 0
        self._places = asyncio.Semaphore(places)
        self._length = length

    @asynccontextmanager
    async def turn(self, may_refuse: bool = True) -> AsyncIterator[None]:
        if may_refuse and self._places.locked() and self.waiting >= self._length:
            raise unavailable("The server is busy, and its queue is full. Try again shortly.")
        self.waiting += 1
        try:
            await self._places.acquire()
        finally:
            self.waiting -= 1
        try:
            yield
        finally:
            self._places.release()


@asynccontextmanager
async def time_limit(
    seconds: float | None, flag: str, metrics: Metrics
) -> AsyncIterator[asyncio.Timeout]:
    """Cancel the block after some time, which kills its worker. 0 and None are no limit."""
    try:
        async with asyncio.timeout(seconds or None) as clock:
            yield clock
    except TimeoutError:
        metrics.stopped("timeout")
        message = f"The request was stopped: it ran past the timeout of {seconds:g} s ({flag})."
        raise HttpError(message, 504) from None
