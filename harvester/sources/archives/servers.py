"""The pace of downloads from one server of archives, which all of a session's processes share."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from typing import TypeVar

from harvester.errors import HarvestError, SlowDown, TaskError
from harvester.fetch.gap import Gap
from harvester.settings.options import HarvestSettings

T = TypeVar("T")
log = logging.getLogger(__name__)

FIRST_PAUSE, LONGEST_PAUSE = 1.0, 60.0
"""Common Crawl asks for at most one retry a second."""
TRIES_A_RETRY = 4
"""A busy server is often so for minutes, so each of `--retries` counts for this many."""
MOST_REFUSED = 3
"""Files in a row, after which the server is to blame and not they."""


class Server:
    def __init__(self, host: str, settings: HarvestSettings, at_once: int) -> None:
        self.gap = Gap()
        self._host = host
        self._settings = settings
        self._places = asyncio.Semaphore(at_once)
        self._line = asyncio.Lock()
        self._pause = self._not_before = 0.0
        self._refused = 0
        self._block = ""

    async def download(self, work: Callable[[], Awaitable[T]], *, is_crawl: bool) -> T:
        """A block ends the session and leaves its files in the queue: knocking on would only prolong it."""
        async with self._places:
            try:
                result = await self._persist(work)
            except TaskError as error:
                if isinstance(error, SlowDown) or error.reason in ("http-403", "retry-after"):
                    self._refused += 1
                    if self._refused >= MOST_REFUSED or (is_crawl and error.reason == "http-403"):
                        self._block = f"{self._host} refuses our downloads ({error}): wait some hours, then resume"
                        raise HarvestError(self._block) from None
                raise
        self._pause, self._refused = 0, 0
        return result

    async def _persist(self, work: Callable[[], Awaitable[T]]) -> T:
        tries = TRIES_A_RETRY * self._settings.retries
        while True:
            await self._turn()
            try:
                return await work()
            except SlowDown as error:
                self._pause = min(max(1.5 * self._pause, FIRST_PAUSE), LONGEST_PAUSE)
                self._not_before = max(self._not_before, time.monotonic() + max(self._pause, error.retry_after))
                log.debug("%s: %s", self._host, error)
                if (tries := tries - 1) < 0:
                    raise

    async def _turn(self) -> None:
        async with self._line:
            await self.gap.wait(self._settings.delay)
            while (left := self._not_before - time.monotonic()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(left)
            if self._block:
                raise HarvestError(self._block)
            await self.gap.restart()
            if self._pause:
                # A download that goes well says nothing until it ends, so the next one only waits a moment.
                self._not_before = time.monotonic() + FIRST_PAUSE
