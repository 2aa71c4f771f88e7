"""What engines behind HTTP share: retries, and telling a bad query from an engine that is down."""

import logging
import random
from abc import abstractmethod
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Self, TypeVar

from harvester.errors import EngineDown, HarvestError, TaskError
from harvester.fetch.urls import lane_of
from harvester.sources.context import SessionContext
from harvester.sources.engines.client import Client, Refused, Unavailable
from harvester.sources.engines.engine import Engine, Query, Results, Together
from harvester.sources.engines.names import Address
from harvester.sources.engines.pace import Rate, pace_of

T = TypeVar("T")
log = logging.getLogger(__name__)

USUAL_REPLY = 0.3
"""Seconds, for an estimate."""
FIRST_BACK_OFF = 0.5
LONGEST_BACK_OFF = 60.0
LONGEST_PAUSE = 900.0
"""An engine that asks for more is as good as down."""
MOST_FAILURES_IN_A_ROW = 20


class RemoteEngine(Engine):
    retries_partial_results = True

    def __init__(self, address: Address, context: SessionContext, rate: Rate, lane: str = "") -> None:
        self.name = str(address)
        self.lane = f"engine:{lane or lane_of(str(address.url))}"
        self.seconds_a_query = rate.delay + USUAL_REPLY / rate.at_once
        self._context = context
        self._pace = pace_of(self.lane, rate, context.fetcher.hosts)
        self._client = Client(address, context, self._pace, rate)
        self._host = lane_of(str(address.url))
        self._failures = 0

    @abstractmethod
    async def _discover(self) -> None:
        """Check that the address is such an engine's, and learn what it can do."""

    @abstractmethod
    async def _search(self, query: Query, limit: int, cursor: str) -> Results:
        """One try."""

    async def __aenter__(self) -> Self:
        await self._vital(self._discover)
        return self

    async def search(self, query: Query, limit: int, cursor: str = "") -> Results:
        """A query is to blame only if it fails again after the plainest one has passed. Else the engine is down."""
        with suppress(Unavailable, Refused):
            results = await self._persist(lambda: self._search(query, limit, cursor))
            if results.hits or not results.partial:
                self._failures = 0
                return results
        await self._vital(self._probe)
        try:
            results = await self._search(query, limit, cursor)
        except (Unavailable, Refused) as error:
            if isinstance(error, Unavailable):
                self._back_off(error, 0)
            await self._blame(str(error))
            raise TaskError("query-refused" if isinstance(error, Refused) else "engine-error", str(error)) from None
        if results.partial and not results.hits:
            await self._blame(results.partial)
        return results

    async def check_host(self, lane: str) -> None:
        if lane == self._host:
            await self._vital(self._probe)

    async def _probe(self) -> None:
        results = await self._search(Together(((self._context.setup.profile.suffixes[0],),)), 1, "")
        if results.partial and not results.hits:
            raise Unavailable(results.partial)

    async def _vital(self, attempt: Callable[[], Awaitable[None]]) -> None:
        try:
            await self._persist(attempt)
        except Unavailable as error:
            raise EngineDown(f"the engine {self.name} is down: {error}") from None
        except Refused as error:
            raise HarvestError(f"the engine {self.name} cannot be used: {error}") from None

    async def _persist(self, attempt: Callable[[], Awaitable[T]]) -> T:
        """The back-off holds up the engine's other queries too, which the pool's own retries would not."""
        for tries in range(self._context.settings.retries):
            try:
                answer = await attempt()
            except Unavailable as error:
                self._back_off(error, tries)
                continue
            if not (isinstance(answer, Results) and answer.partial and self.retries_partial_results):
                return answer
            self._back_off(Unavailable(answer.partial), tries)
        try:
            return await attempt()
        except Unavailable as error:
            self._back_off(error, 0)
            raise

    def _back_off(self, error: Unavailable, tries: int) -> None:
        self._pace.pause(min(error.retry_after, LONGEST_PAUSE))
        if error.retry_after > LONGEST_PAUSE:
            raise HarvestError(f"the engine {self.name} asks for a pause of {error.retry_after:.0f} s: {error}")
        self._pace.pause(min(FIRST_BACK_OFF * 2**tries, LONGEST_BACK_OFF) * random.uniform(0.75, 1.25))
        log.debug("%s: %s", self.name, error)

    async def _blame(self, cause: str) -> None:
        """Count a failed query, unless the engine has just gone down: it then stays in the queue for `resume`."""
        await self._vital(self._probe)
        self._failures += 1
        if self._failures >= MOST_FAILURES_IN_A_ROW:
            raise HarvestError(
                f"the engine {self.name} failed {self._failures} queries in a row ({cause}); "
                "once it is mended, resume with --retry-failed"
            )
