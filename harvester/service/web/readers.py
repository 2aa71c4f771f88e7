"""A few connections that stay open, so that a request neither opens one nor queues behind a slow query."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiosqlite import Connection


class Readers:
    def __init__(self, connections: list[Connection]) -> None:
        # The last one used has the warmest cache.
        self._idle: asyncio.LifoQueue[Connection] = asyncio.LifoQueue()
        for connection in connections:
            self._idle.put_nowait(connection)

    @asynccontextmanager
    async def one(self) -> AsyncIterator[Connection]:
        connection = await self._idle.get()
        try:
            yield connection
        finally:
            self._idle.put_nowait(connection)
