"""The totals of the whole database. They cost a pass over it, so on a large one they are allowed to lag."""

import asyncio
import time
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from aiosqlite import Connection

from harvester.reports.status import status
from storage import funnel, usage

PATIENCE = 0.1
"""Totals that take longer than this many seconds are counted behind the request's back."""
REST = 30
"""A slow count is followed by a rest this many times as long."""


class Totals:
    def __init__(self, db: Connection) -> None:
        self._db = db
        self._latest: dict[str, Any] = {}
        self._version: int | None = None
        self._cost = self._counted_at = 0.0
        self._counting = asyncio.create_task(self._count())

    async def get(self) -> dict[str, Any]:
        """What `status` gives, with `first_seen` by day, the largest `sites`, and the dated `tokens`."""
        # A count that is under way may have begun before the caller's last write.
        for _ in range(2):
            if self._cost < PATIENCE or not self._latest:
                was_idle = self._counting.done()
                self._refresh()
                await asyncio.shield(self._counting)
                if was_idle:
                    break
        return self.at_hand()

    def at_hand(self) -> dict[str, Any]:
        """The last totals, at once. They are empty until the first count ends."""
        if time.monotonic() > self._counted_at + REST * self._cost:
            self._refresh()
        return self._latest

    async def close(self) -> None:
        self._counting.cancel()
        await self._db.interrupt()
        await asyncio.wait([self._counting])

    def _refresh(self) -> None:
        if self._counting.done():
            self._counting = asyncio.create_task(self._count())

    async def _count(self) -> None:
        began = time.monotonic()
        if (version := await funnel.data_version(self._db)) != self._version:
            self._latest = await status(self._db, harvesting=True) | {
                "first_seen": await funnel.first_seen_by_day(self._db),
                "sites": await funnel.largest_sites(self._db),
                "tokens": await usage.tokens(self._db),
            }
            self._version, self._counted_at = version, time.monotonic()
            self._cost = self._counted_at - began


def summed(rows: Iterable[Mapping[str, Any]], by: str, amount: str) -> Counter[str]:
    """The non-zero sums of one column, by the values of another."""
    sums: Counter[str] = Counter()
    for row in rows:
        sums[row[by]] += row[amount]
    return +sums
