"""The gap between two requests to one server. asyncio-throttle times it, for pages, engines and archives alike."""

import asyncio
import math
import time

from asyncio_throttle import Throttler  # type: ignore[attr-defined]


class Gap:
    def __init__(self) -> None:
        self._throttler = Throttler(rate_limit=1)
        self._began = 0.0
        self._lasted = math.inf
        # The throttler lets its waiters through in any order, so it is given one at a time.
        self._line = asyncio.Lock()

    def has_lasted(self, delay: float) -> bool:
        """Only `wait` can make this true again after a `restart`."""
        return self._lasted >= delay

    async def restart(self) -> None:
        """A request begins or ends now. It takes the one place of a new throttler."""
        self._throttler, self._began, self._lasted = Throttler(rate_limit=1), time.monotonic(), 0.0
        await self._throttler.acquire()  # type: ignore[no-untyped-call]

    async def wait(self, delay: float) -> None:
        async with self._line:
            while not self.has_lasted(delay):
                throttler = self._throttler
                throttler.period = delay
                # It polls, which a thousand hosts cannot afford: have it look again just when its place is free.
                throttler.retry_interval = max(self._began + delay - time.monotonic(), 0) + 0.002
                await throttler.acquire()  # type: ignore[no-untyped-call]
                if throttler is self._throttler:
                    self._lasted = delay
