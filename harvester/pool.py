"""The pool of workers that drains a session's queue.

Tasks wait in lanes, one for each host. A lane asks for a worker only once its host is ready, so a slow host stalls
nobody. Only the heads of the lanes are in memory.
"""

import asyncio
import time
from collections import deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile

from harvester.attempt import attempt
from harvester.errors import NotYet
from harvester.run import Handler, Run
from harvester.writer import Report, Writer
from storage import queue
from storage.database import Database
from storage.tasks import ENGINE, LOCAL, Task

MAX_LANES = 1000
LOOKAHEAD = 128
"""Tasks that a lane reads at a time when it has few rivals."""


@dataclass(slots=True)
class _Lane:
    name: str
    waiting: deque[Task] = field(default_factory=deque)
    held: dict[int, int] = field(default_factory=dict)
    """The priority of each task that was read from the queue and whose end is not committed yet."""
    running: int = 0
    changed: asyncio.Event = field(default_factory=asyncio.Event)

    @property
    def is_host(self) -> bool:
        return self.name != LOCAL and not self.name.startswith(ENGINE)


class Pool:
    def __init__(self, run: Run, handlers: Mapping[str, Handler], database: Database, writer: Writer) -> None:
        self._run = run
        self._handlers = handlers
        self._database = database
        self._writer = writer
        self._workers = asyncio.Semaphore(run.settings.workers)
        self._lanes: dict[str, _Lane] = {}
        self._changed = asyncio.Event()

    async def drain(self) -> None:
        """Return once no task is left, or the page budget is spent."""
        try:
            async with asyncio.TaskGroup() as group:
                writing = group.create_task(self._writer.run(self._committed))
                await self._open_lanes(group)
                writing.cancel()
        except ExceptionGroup as errors:
            raise errors.exceptions[0] from errors.exceptions[0].__cause__

    async def _open_lanes(self, group: asyncio.TaskGroup) -> None:
        reader, session_id = self._run.reader, self._run.session_id
        while True:
            self._changed.clear()
            due = await queue.next_due(reader, session_id)
            if due is not None and due <= time.time():
                async with self._database.transaction() as db:
                    await queue.wake(db, session_id, time.time())
                for lane in self._lanes.values():
                    lane.changed.set()
                continue
            for name in [] if self._run.budget.spent else await queue.lanes(reader, session_id, MAX_LANES):
                if name not in self._lanes and len(self._lanes) < MAX_LANES:
                    self._lanes[name] = _Lane(name)
                    group.create_task(self._serve(self._lanes[name], group))
            if not self._lanes and not self._changed.is_set() and (due is None or self._run.budget.spent):
                return
            with suppress(TimeoutError):
                async with asyncio.timeout(None if due is None else max(due - time.time(), 0.01)):
                    await self._changed.wait()

    async def _serve(self, lane: _Lane, group: asyncio.TaskGroup) -> None:
        while True:
            lane.changed.clear()
            if lane.running < self._capacity(lane) and (task := await self._next(lane)):
                if lane.is_host:
                    await self._run.fetcher.ready(lane.name)
                    await self._workers.acquire()
                lane.running += 1
                group.create_task(self._work(lane, task))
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
            return self._run.fetcher.capacity(lane.name)
        return self._run.local_slots() if lane.name == LOCAL else 2

    async def _next(self, lane: _Lane) -> Task | None:
        if self._run.budget.spent:
            while lane.waiting:
                del lane.held[lane.waiting.pop().id]
        elif not lane.waiting:
            limit = max(4, LOOKAHEAD // len(self._lanes))
            tasks = await queue.next_tasks(
                self._run.reader, self._run.session_id, lane.name, held=lane.held, limit=limit
            )
            if tasks and lane.is_host and lane.changed.is_set():
                # A commit during the read may have queued something more urgent.
                return None
            if tasks and lane.is_host:
                # One level at a time, so that a page is always reached by its shortest path.
                level = min([tasks[0].priority, *lane.held.values()])
                tasks = list(takewhile(lambda task: task.priority == level, tasks))
            lane.waiting.extend(tasks)
            lane.held.update((task.id, task.priority) for task in tasks)
        return lane.waiting.popleft() if lane.waiting else None

    async def _work(self, lane: _Lane, task: Task) -> None:
        try:
            await self._writer.submit(await attempt(self._handlers[task.kind], task, self._run.settings.retries))
        except NotYet:
            lane.waiting.appendleft(task)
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
