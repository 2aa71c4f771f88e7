"""How often an engine may be asked."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from harvester.fetch.gap import Gap
from harvester.fetch.hosts import Hosts

SLOW_REPLY = 1.0


@dataclass(frozen=True, slots=True)
class Rate:
    delay: float = 0.0
    """Seconds from a reply to the next request."""
    after_slow_reply: float = 0.0
    at_once: int = 1


class Pace:
    def __init__(self, at_once: int) -> None:
        self._turns = asyncio.Semaphore(at_once)
        self._gap = Gap()
        self._not_before = 0.0

    @asynccontextmanager
    async def turn(self, rate: Rate) -> AsyncIterator[None]:
        async with self._turns:
            await self._gap.wait(rate.delay)
            while (wait := self._not_before - time.monotonic()) > 0:  # noqa: ASYNC110
                await asyncio.sleep(wait)
            start = time.monotonic()
            try:
                yield
            finally:
                await self._gap.restart()
                if time.monotonic() - start > SLOW_REPLY:
                    self.pause(rate.after_slow_reply)

    def pause(self, seconds: float) -> None:
        self._not_before = max(self._not_before, time.monotonic() + seconds)


_PACES: WeakKeyDictionary[Hosts, dict[str, Pace]] = WeakKeyDictionary()


def pace_of(lane: str, rate: Rate, hosts: Hosts) -> Pace:
    """Sessions that share their hosts, as a daemon's do, share each engine's pace too."""
    return _PACES.setdefault(hosts, {}).setdefault(lane, Pace(rate.at_once))
