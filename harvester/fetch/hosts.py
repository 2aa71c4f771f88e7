"""What politeness remembers about each host: its pace, its pauses, its failures and its rules."""

import asyncio
import random
import time
from collections import OrderedDict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from itertools import islice

from harvester.errors import NotYet, TaskError
from harvester.fetch.gap import Gap
from harvester.fetch.robots import Robots
from harvester.fetch.tdm import Reservations

REMEMBERED_HOSTS = 4096
LONGEST_WAIT = 300.0
"""Seconds. A host that asks for more, by Retry-After or Crawl-delay, is left alone instead of waited for."""
DAY = 86_400.0
FAILING, DOWN = 5, 20
"""URLs that fail in a row before a host is paused, and before it may be given up."""
FIRST_PAUSE, LONGEST_PAUSE = 0.25, 60.0
LONGEST_OUTAGE = 3600.0
CLOSED_SECONDS = 60.0
SILENCES = ("unreachable", "dns", "proxy")
"""Failures for which no page can be to blame."""
_REMEMBERED_FAILURES = 256


@dataclass(slots=True)
class Rules:
    """What one origin allows, and how far its survey has come."""

    robots: Robots | None = None
    reservations: Reservations | None = None
    expires: float = 0.0
    redirects: list[str] = field(default_factory=list)
    failures: int = 0
    error: tuple[str, str] = ("", "")
    """Why robots.txt could not be read."""


class Host:
    def __init__(self) -> None:
        self.rules: dict[str, Rules] = {}
        self.crawl_delay = 0.0
        self.has_answered = False
        self.sloppy = False
        """It has broken the syntax of HTTP, so its replies are mended."""
        self._active = 0
        self._exclusive = False
        self._freed = asyncio.Event()
        self._line = asyncio.Lock()
        self._gap = Gap()
        self._paused_until = self._closed_until = 0.0
        self._closure = ("", "")
        self._failed: dict[int, None] = {}
        self._streak = 0
        self._met = self._last_success = time.monotonic()

    @property
    def failing(self) -> bool:
        return self._streak >= FAILING

    @property
    def closed(self) -> bool:
        """Given up for now: its tasks fail at once, with no request."""
        return time.monotonic() < self._closed_until

    @property
    def pause_left(self) -> float:
        return self._paused_until - time.monotonic()

    @property
    def idle(self) -> bool:
        """Nothing would be lost by forgetting it: no request is under way, and it has asked for no pause."""
        return not (self._active or self._line.locked() or self.pause_left > 0 or self.closed)

    async def ready(self, delay: float, connections: int) -> None:
        """Wait until `turn` would be granted. It reserves nothing, so a task that sends no request costs no delay."""
        async with self._line:
            while not self.closed and not self._is_ready(delay, connections):
                if self._is_busy(connections):
                    self._freed.clear()
                    await self._freed.wait()
                elif self.pause_left > 0:
                    await asyncio.sleep(self.pause_left)
                else:
                    await self._gap.wait(delay)

    @asynccontextmanager
    async def turn(self, delay: float, connections: int, *, alone: bool = False) -> AsyncIterator[None]:
        """The right to send one request now. It never waits: it raises NotYet."""
        if self.closed:
            raise TaskError(*self._closure)
        if not self._is_ready(delay, connections):
            raise NotYet
        self._active += 1
        self._exclusive |= alone
        await self._gap.restart()
        try:
            yield
        finally:
            self._active -= 1
            self._exclusive &= not alone
            self._freed.set()
            # Counted from the end too, so that the server never sees two requests closer than the delay.
            await self._gap.restart()

    def pause(self, seconds: float) -> None:
        self._paused_until = max(self._paused_until, time.monotonic() + seconds)

    def asked_to_wait(self, seconds: float) -> None:
        if seconds > LONGEST_WAIT:
            self._close(min(seconds, DAY), "retry-after", f"the host asks for a pause of {seconds:,.0f} s")
        else:
            self.pause(seconds)

    def succeeded(self) -> None:
        self._streak = 0
        self._last_success = time.monotonic()

    def failed(self, url: str, error: TaskError, sent: float) -> None:
        """The pool backs off each URL. This backs off the host, when one URL after another fails."""
        self.sloppy |= error.reason == "bad-reply"
        # The host is not to blame for a page that had already failed, nor for one that hung while others were served.
        if not self._fails_for_the_first_time(url) or sent < self._last_success:
            return
        self._streak = min(self._streak + (3 if error.reason in SILENCES else 1), 2 * DOWN)
        # The longer a host has worked, the longer it is waited for, so that a long crawl outlasts a short outage.
        overdue = time.monotonic() - self._last_success > min(self._last_success - self._met, LONGEST_OUTAGE)
        # A 500 is a live server with a broken page, and its next page may be sound.
        alive = error.reason == "http-500"
        if self._streak >= DOWN and overdue and not alive:
            self._close(CLOSED_SECONDS, "host-down", f"one URL after another failed, the last with {error}")
        elif self.failing:
            pause = FIRST_PAUSE * 2 ** ((self._streak - FAILING) / 3)
            self.pause(min(pause, 1 if alive else LONGEST_PAUSE) * random.uniform(1, 1.5))

    def _fails_for_the_first_time(self, url: str) -> bool:
        if hash(url) in self._failed:
            return False
        if len(self._failed) >= _REMEMBERED_FAILURES:
            del self._failed[next(iter(self._failed))]
        self._failed[hash(url)] = None
        return True

    def _close(self, seconds: float, reason: str, detail: str) -> None:
        self._closed_until = max(self._closed_until, time.monotonic() + seconds)
        self._closure = (reason, detail)

    def _is_busy(self, connections: int) -> bool:
        return self._exclusive or self._active >= connections

    def _is_ready(self, delay: float, connections: int) -> bool:
        return self._gap.has_lasted(delay) and not self._is_busy(connections) and self.pause_left <= 0


class Hosts:
    """The hosts of a process, shared by its sessions. The least recently used are forgotten."""

    def __init__(self, size: int = REMEMBERED_HOSTS) -> None:
        self._size = size
        self._hosts: OrderedDict[str, Host] = OrderedDict()

    def __len__(self) -> int:
        return len(self._hosts)

    def __getitem__(self, lane: str) -> Host:
        if lane not in self._hosts:
            idle = (name for name, host in self._hosts.items() if host.idle)
            for name in list(islice(idle, max(0, len(self._hosts) + 1 - self._size))):
                del self._hosts[name]
            self._hosts[lane] = Host()
        self._hosts.move_to_end(lane)
        return self._hosts[lane]
