"""Read all the pages of a small engine that has no wildcards: it takes fewer requests than guessing at words."""

from collections.abc import AsyncIterator

from harvester.sources.context import SessionContext
from harvester.sources.engines.engine import Engine, Everything
from harvester.sources.engines.hits import Inquiry
from harvester.sources.outcome import Outcome
from storage.tasks import Task

LISTING = "listing"


class Listing:
    def __init__(self, context: SessionContext, engine: Engine) -> None:
        self._context = context
        self._engine = engine

    async def tasks(self) -> AsyncIterator[Task]:
        yield self._task("")

    async def handle(self, task: Task) -> Outcome:
        inquiry = Inquiry(self._context, self._engine, task, suffix="")
        results = await inquiry.ask(Everything(), "queries", task.payload["cursor"])
        inquiry.keep(results)
        if results.cursor:
            inquiry.outcome.spawned.append(self._task(results.cursor))
        return inquiry.outcome

    def _task(self, cursor: str) -> Task:
        return Task(LISTING, f"pages from {cursor or 'the first'}", self._engine.lane, {"cursor": cursor})
