"""The pool of workers that drains a session's queue.

Tasks wait in lanes, one for each host. A lane asks for a worker only once its host is ready, so a slow host stalls
nobody. Only the heads of the lanes are in memory.
"""

import asyncio
import time
from bisect import insort
from collections import deque
from collections.abc import Callable, Coroutine, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from harvester.errors import NotYet
from harvester.runtime.retries import LONGEST_BACKOFF, Report, attempt
from harvester.runtime.writer import Writer
from harvester.sources.context import Handler, SessionContext
from storage import queue
from storage.database import Database
from storage.tasks import ENGINE, LOCAL, Task

MAX_LANES = 1000
TURN = 4
"""Tasks after which a lane gives its place up, when more than `MAX_LANES` have work."""
LOOKAHEAD = 128
"""Tasks that a lane reads at a time when it has few rivals."""


@dataclass(slots=True)
class _Lane:
    name: str
    waiting: deque[Task] = field(default_factory=deque)
    held: dict[int, int] = field(default_factory=dict)
    """The priority of each task that was read from the queue and whose end is not committed yet."""
    running: int = 0
    read: int = 0
    """Tasks that it has taken from the queue since it was opened."""
    changed: asyncio.Event = field(default_factory=asyncio.Event)

    @property
    def is_host(self) -> bool:
        return self.name != LOCAL and not self.name.startswith(ENGINE)


class Pool:
    def __init__(
        self, context: SessionContext, handlers: Mapping[str, Handler], database: Database, writer: Writer
    ) -> None:
        self._context = context
        self._handlers = handlers
        self._database = database
        self._writer = writer
        self._workers = asyncio.Semaphore(context.settings.workers)
        self._lanes: dict[str, _Lane] = {}
        self._first_in_line: str | None = None
        """A lane that has tasks and no room in memory."""
        self._changed = asyncio.Event()

    async def drain(self, beside: Callable[[], Coroutine[Any, Any, None]]) -> None:
        """Return once no task is left, or the page budget is spent. `beside` runs until then."""
        try:
            async with asyncio.TaskGroup() as group:
                writing = group.create_task(self._writer.run(self._committed))
                companion = group.create_task(beside())
                await self._open_lanes(group)
                companion.cancel()
                writing.cancel()
        except ExceptionGroup as errors:
            raise errors.exceptions[0] from errors.exceptions[0].__cause__

    async def _open_lanes(self, group: asyncio.TaskGroup) -> None:
        reader, session_id = self._context.reader, self._context.session_id
        while True:
            self._changed.clear()
            due = await queue.next_due(reader, session_id)
            # No retry is put off for so long: the clock has gone back.
            if due is not None and not 0 < due - time.time() <= 2 * LONGEST_BACKOFF:
                async with self._database.transaction() as db:
                    await queue.wake(db, session_id, max(due, time.time()))
                for lane in self._lanes.values():
                    lane.changed.set()
                continue
            if not self._context.budget.spent:
                await self._admit_lanes(group)
            if not self._lanes and not self._changed.is_set() and (due is None or self._context.budget.spent):
                return
            with suppress(TimeoutError):
                async with asyncio.timeout(None if due is None else max(due - time.time(), 0.01)):
                    await self._changed.wait()

    async def _admit_lanes(self, group: asyncio.TaskGroup) -> None:
        """In a circle, from the first lane that found no room last time, so that every host gets its turn."""
        reader, session_id = self._context.reader, self._context.session_id
        names = await queue.lanes(reader, session_id, MAX_LANES + 1, self._first_in_line or "")
        if self._first_in_line and len(names) <= MAX_LANES:
            names += await queue.lanes(reader, session_id, MAX_LANES + 1 - len(names))
        self._first_in_line = None
        for name in names:
            if name in self._lanes:
                continue
            if len(self._lanes) == MAX_LANES:
                self._first_in_line = name
                return
            self._lanes[name] = _Lane(name)
            group.create_task(self._serve(self._lanes[name], group))

    async def _serve(self, lane: _Lane, group: asyncio.TaskGroup) -> None:
        while True:
            lane.changed.clear()
            if lane.running < self._capacity(lane) and await self._has_work(lane):
                if lane.is_host:
                    await self._context.fetcher.ready(lane.name)
                    await self._workers.acquire()
                lane.running += 1
                # Chosen after the wait, during which an earlier task may have been put back.
                group.create_task(self._work(lane, lane.waiting.popleft()))
            elif lane.held or lane.changed.is_set():
                if not lane.running:
                    self._writer.hurry()
                await lane.changed.wait()
            else:
                break
        del self._lanes[lane.name]
        self._changed.set()

    def _capacity(self, lane: _Lane) -> int:
        if lane.is_host:
            return self._context.fetcher.capacity(lane.name)
        return self._context.local_slots() if lane.name == LOCAL else 2

    async def _has_work(self, lane: _Lane) -> bool:
        if self._context.budget.spent:
            while lane.waiting:
                del lane.held[lane.waiting.pop().id]
        elif not lane.waiting and (self._first_in_line is None or lane.read < TURN):
            limit = max(4, LOOKAHEAD // len(self._lanes))
            tasks = await queue.next_tasks(
                self._context.reader, self._context.session_id, lane.name, held=lane.held, limit=limit
            )
            if tasks and lane.is_host and lane.changed.is_set():
                # A commit during the read may have queued something more urgent.
                return False
            if tasks and lane.is_host:
                # One level at a time, so that a page is always reached by its shortest path.
                level = min([tasks[0].priority, *lane.held.values()])
                tasks = list(takewhile(lambda task: task.priority == level, tasks))
            lane.read += len(tasks)
            lane.waiting.extend(tasks)
            lane.held.update((task.id, task.priority) for task in tasks)
        return bool(lane.waiting)

    async def _work(self, lane: _Lane, task: Task) -> None:
        try:
            await self._writer.submit(await attempt(self._handlers[task.kind], task, self._context.settings.retries))
        except NotYet:
            insort(lane.waiting, task, key=lambda one: (one.priority, one.id))
        finally:
            if lane.is_host:
                self._workers.release()
            lane.running -= 1
            lane.changed.set()

    def _committed(self, batch: Sequence[Report]) -> None:
        for report in batch:
            lane = self._lanes[report.task.lane]
            lane.changed.set()
            if report.progress is None:
                del lane.held[report.task.id]
            if report.retry_at is not None:
                self._changed.set()
            for name in {task.lane for task in report.outcome.spawned}:
                (self._lanes[name].changed if name in self._lanes else self._changed).set()
