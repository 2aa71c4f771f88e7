"""A side process for what takes too long for a request. It starts when first asked and ends when left idle."""

import asyncio
import logging
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from harvester.errors import HarvestError, TaskError
from harvester.runtime.processes import ProcessPool
from harvester.service.daemon.supervisor import Busy
from morphology.errors import InputError
from storage.database import Database
from storage.errors import StorageError

log = logging.getLogger(__name__)

WAIT = 0.1
"""Seconds that a page waits for an answer. The work goes on, so asking again soon finds it ready."""
REST = 10
"""A page is content with an answer for this many times as long as it took."""
IDLE = 600.0
PATIENCE = 500.0
_QUEUED, _KEPT = 8, 64

_Question = tuple[Callable[..., Any], tuple[Hashable, ...]]


@dataclass(frozen=True, slots=True)
class Answer:
    value: Any
    error: Exception | None
    commits: int
    """The state of the database when the work began."""
    good_until: float


class Analyst:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._questions: asyncio.Queue[_Question] = asyncio.Queue()
        self._awaited: dict[_Question, asyncio.Future[Answer]] = {}
        self._answers: dict[_Question, Answer] = {}
        self._working = asyncio.create_task(self._work())

    async def glance(self, function: Callable[..., Any], *arguments: Hashable) -> Answer | None:
        """The latest answer, at once. It may be out of date, and there is none until the first is ready."""
        question = function, arguments
        known = self._answers.get(question)
        if not known or (known.commits != self._database.commits and time.monotonic() > known.good_until):
            with suppress(Busy):
                await asyncio.wait([self._ask(question)], timeout=WAIT)
        return self._answers.get(question)

    async def answer(self, function: Callable[..., Any], *arguments: Hashable) -> Any:
        """One that takes in all that was committed before this call, however long that takes."""
        question, commits = (function, arguments), self._database.commits
        known = self._answers.get(question)
        while not known or known.commits < commits:
            known = await asyncio.shield(self._ask(question))
        if known.error:
            raise known.error.with_traceback(None)
        return known.value

    async def close(self) -> None:
        self._working.cancel()
        await asyncio.wait([self._working])

    def _ask(self, question: _Question) -> asyncio.Future[Answer]:
        if question not in self._awaited:
            if len(self._awaited) >= _QUEUED:
                raise Busy(f"{_QUEUED} other questions are waiting: ask again soon")
            self._awaited[question] = asyncio.get_running_loop().create_future()
            self._questions.put_nowait(question)
        return self._awaited[question]

    async def _work(self) -> None:
        while True:
            question = await self._questions.get()
            async with ProcessPool(None, 1, patience=PATIENCE) as process:
                with suppress(TimeoutError):
                    while True:
                        self._answers[question] = answer = await self._worked_out(process, question)
                        self._awaited.pop(question).set_result(answer)
                        if len(self._answers) > _KEPT:
                            del self._answers[next(iter(self._answers))]
                        async with asyncio.timeout(IDLE):
                            question = await self._questions.get()

    async def _worked_out(self, process: ProcessPool, question: _Question) -> Answer:
        began, commits, value = time.monotonic(), self._database.commits, None
        error: Exception | None = None
        try:
            value = await process.call(question[0], *question[1])
        except (InputError, HarvestError, TaskError, StorageError) as expected:
            error = expected
        except Exception:
            log.exception("unexpected error in %s", question[0].__name__)
            error = HarvestError("an unexpected error, which the service's log describes")
        now = time.monotonic()
        return Answer(value, error, commits, now + (0 if error else REST * (now - began)))
