"""Whether the service is doing its work, and not merely answering."""

import asyncio
import time
from typing import Any

from harvester.service.daemon.supervisor import Supervisor
from storage import heartbeat
from storage.errors import StorageError

WRITE_PATIENCE = 5.0
STALL = 2 * 3600.0
"""Seconds without progress after which a running session counts as stalled."""
_FRESH = 1.0
"""Anyone may ask for the service's health, so one write serves for this many seconds."""


class Health:
    def __init__(self, supervisor: Supervisor) -> None:
        self._supervisor = supervisor
        self._probe: asyncio.Task[str] | None = None
        self._probed_at = 0.0

    async def report(self) -> dict[str, Any]:
        writer = await self._writer()
        jobs = list(self._supervisor.jobs.values())
        running = [job for job in jobs if not (job.waiting or job.blocked)]
        blocked = sum(job.blocked for job in jobs)
        stalled = sum(time.monotonic() - job.moved_at > STALL for job in running)
        pool = "blocked" if blocked else "stalled" if running and stalled == len(running) else "ok"
        return {
            "status": "ok" if writer == pool == "ok" else "failing",
            "writer": writer,
            "pool": pool,
            "running": len(running),
            "waiting": len(jobs) - len(running),
        }

    async def _writer(self) -> str:
        if self._probe is None or (self._probe.done() and time.monotonic() - self._probed_at > _FRESH):
            self._probe, self._probed_at = asyncio.create_task(self._write()), time.monotonic()
        done, _ = await asyncio.wait([self._probe], timeout=WRITE_PATIENCE)
        return done.pop().result() if done else "stalled"

    async def _write(self) -> str:
        try:
            async with self._supervisor.database.transaction() as db:
                await heartbeat.beat(db)
        except StorageError:
            return "failing"
        return "ok"
