"""The one writer of a session: it commits the results of many tasks at a time, each with its task's mark."""

import asyncio
import json
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NoReturn

from aiosqlite import Connection

from harvester.fetch.urls import site_of
from harvester.runtime.retries import Report, printable
from harvester.runtime.watching import is_carried, news_of
from harvester.sources.outcome import Outcome
from storage import index, queue, sessions, sources
from storage.database import Database
from storage.facts import store as facts
from storage.tasks import Task

SHORTEST_LINGER, LONGEST_LINGER = 0.1, 1.0
"""Seconds for which results gather before a commit, unless the pool is waiting for one."""
IDLE_SHARE = 10
"""The writer waits this many times its last commit's duration: large batches cost less, and small ones lose less."""
BACKLOG = 2000
"""Pages and tasks that may await a commit. Beyond that, workers wait."""


class Writer:
    def __init__(self, database: Database, session_id: int, on_facts: Callable[[], None]) -> None:
        self._database = database
        self._session_id = session_id
        self._on_facts = on_facts
        self._waiting: list[Report] = []
        self._weight = 0
        self._arrived, self._hurried, self._room = asyncio.Event(), asyncio.Event(), asyncio.Event()

    async def submit(self, report: Report) -> None:
        while self._weight >= BACKLOG:
            self.hurry()
            self._room.clear()
            await self._room.wait()
        self._waiting.append(report)
        self._weight += report.weight
        self._arrived.set()
        if self._weight >= BACKLOG // 2:
            self.hurry()

    async def checkpoint(self, task: Task, outcome: Outcome, payload: dict[str, Any]) -> None:
        await self.submit(Report(task, outcome, progress=payload))

    def hurry(self) -> None:
        if self._waiting:
            self._hurried.set()

    async def run(self, committed: Callable[[Sequence[Report]], None]) -> NoReturn:
        """Cancelling it loses nothing: tasks whose reports were waiting are still pending in the database."""
        linger = SHORTEST_LINGER
        while True:
            await self._arrived.wait()
            with suppress(TimeoutError):
                async with asyncio.timeout(linger):
                    await self._hurried.wait()
            batch, self._waiting, self._weight = self._waiting, [], 0
            self._arrived.clear()
            self._hurried.clear()
            self._room.set()
            start = time.monotonic()
            async with self._database.transaction() as db:
                await self._write(db, batch)
            linger = min(max(IDLE_SHARE * (time.monotonic() - start), SHORTEST_LINGER), LONGEST_LINGER)
            if any(report.outcome.findings or report.outcome.batches for report in batch):
                self._on_facts()
            committed(batch)

    async def _write(self, db: Connection, batch: Sequence[Report]) -> None:
        outcomes = [report.outcome for report in batch]
        counts: Counter[tuple[str, str]] = Counter()
        for outcome in outcomes:
            counts.update(outcome.counts)
            for write in outcome.writes:
                await write(db)
        if documents := [document for outcome in outcomes for document in outcome.documents]:
            await index.add(db, documents)
        await facts.add(db, self._session_id, [page for outcome in outcomes for page in outcome.findings])
        for summed in (one for outcome in outcomes for one in outcome.batches):
            await facts.add_batch(db, self._session_id, summed)
        if watched := [news_of(report) for report in batch if report.task.source_id]:
            await sources.add(db, self._session_id, watched)
        if failures := _failure_rows(batch):
            await sessions.add_failures(db, self._session_id, failures)
        counts[sessions.SETTLED, ""] += await _mark(db, batch)
        spawned = [
            replace(task, source_id=report.task.source_id) if report.task.source_id else task
            for report in batch
            for task in report.outcome.spawned
        ]
        counts[sessions.QUEUED, ""] += await queue.add(db, self._session_id, spawned)
        await sessions.count(db, self._session_id, counts)


async def _mark(db: Connection, batch: Sequence[Report]) -> int:
    """Record each task's new state, and count those that are over."""
    done, failed = [], 0
    for report in batch:
        if report.progress is not None:
            await queue.advance(db, report.task.id, json.dumps(report.progress))
        elif report.retry_at is not None:
            await queue.defer(db, report.task.id, report.retry_at)
        elif report.failure:
            await queue.fail(db, report.task.id, carried=is_carried(report))
            failed += 1
        else:
            done.append(report.task.id)
    await queue.complete(db, done)
    return len(done) + failed


def _failure_rows(batch: Sequence[Report]) -> list[sessions.FailureRow]:
    rows = []
    for report in batch:
        for failure in filter(None, [*report.outcome.failures, report.failure]):
            on_the_web = failure.location.startswith(("http://", "https://"))
            host = site_of(failure.location) if on_the_web else report.task.lane
            detail = printable(failure.detail)
            rows.append(sessions.FailureRow(failure.location, host, failure.reason, detail, failure is report.failure))
    return rows
