"""Run a session through its stages: sources, the engine's fan-out, then confirmation queries."""

import logging
from collections.abc import AsyncIterator, Iterable
from contextlib import AsyncExitStack, suppress
from functools import partial
from pathlib import Path

from aiosqlite import Connection

from harvester.errors import HarvestError
from harvester.fetch.fetcher import Fetcher
from harvester.fetch.hosts import Hosts
from harvester.judge.options import adopt_targets
from harvester.runtime.judging import JudgingStage
from harvester.runtime.pool import Pool
from harvester.runtime.processes import ProcessPool
from harvester.runtime.watching import end_round
from harvester.runtime.writer import Writer
from harvester.scan.setup import ScanSetup
from harvester.settings.options import HarvestSettings
from harvester.sources import files
from harvester.sources.archives import tasks as archive_tasks
from harvester.sources.budget import Budget
from harvester.sources.context import SessionContext
from harvester.sources.crawl import tasks as crawl_tasks
from harvester.sources.crawl.frontier import HIT
from harvester.sources.engines.stages import open_engines
from harvester.sources.hosts import service_hosts
from harvester.sources.seeds import seed_tasks
from morphology.errors import InputError
from storage import queue, sessions, sources, watches
from storage.database import Database
from storage.errors import StorageError
from storage.sessions import Session, State
from storage.tasks import Task

log = logging.getLogger(__name__)

SOURCES, FAN_OUT, CONFIRMATION = 1, 2, 3
_TASKS_A_COMMIT = 5000


async def run_session(
    database: Database, session: Session, settings: HarvestSettings, hosts: Hosts, granted: frozenset[str] = frozenset()
) -> None:
    """Take a session to its end. If it is cancelled or fails, calling this again carries on from the last commit.

    `granted` holds the private hosts that a confined session may reach.
    """
    try:
        await _Stages(database, session, settings, granted).run(hosts)
    except Exception as error:
        expected = isinstance(error, HarvestError | InputError | StorageError)
        with suppress(StorageError):
            async with database.transaction() as db:
                await sessions.suspend(db, session.id, State.FAILED, str(error) if expected else type(error).__name__)
        raise


class _Stages:
    def __init__(
        self, database: Database, session: Session, settings: HarvestSettings, granted: frozenset[str]
    ) -> None:
        self._database = database
        self._granted = granted
        self._session = session
        self._settings = settings

    async def run(self, hosts: Hosts) -> None:
        session, settings = self._session, self._settings
        async with AsyncExitStack() as stack:
            reader = await stack.enter_async_context(self._database.reading())
            setup = ScanSetup.of(settings)
            processes = await stack.enter_async_context(ProcessPool(setup, settings.jobs, eager=not settings.cluster))
            if not settings.index_only:
                async with self._database.transaction() as db:
                    await adopt_targets(db, settings)
            judging = JudgingStage(self._database, await stack.enter_async_context(self._database.reading()), processes)
            writer = Writer(self._database, session.id, judging.notify)
            context = await self._open(stack, reader, setup, processes, writer, hosts)
            engines = await stack.enter_async_context(open_engines(context))
            handlers = (
                files.handlers(context)
                | archive_tasks.handlers(context)
                | crawl_tasks.handlers(context)
                | engines.handlers
            )
            handlers[HIT] = partial(engines.read_hit, handlers[HIT])
            pool = Pool(context, handlers, self._database, writer)
            for stage, plan in [(SOURCES, None), (FAN_OUT, engines.fan_out), (CONFIRMATION, engines.confirmations)]:
                if stage > session.planned and plan:
                    await self._plan(stage, plan())
                if stage >= session.planned:
                    reserve = engines.reserve(settings.max_pages or 0) if stage < CONFIRMATION else 0
                    await self._drain(stage, context, pool, judging, reserve)
        async with self._database.transaction() as db:
            if any(watch.name == session.name for watch in await watches.every_watch(db)):
                await end_round(db, session)
            else:
                await sessions.finish(db, session.id)

    async def _open(
        self,
        stack: AsyncExitStack,
        reader: Connection,
        setup: ScanSetup,
        scans: ProcessPool,
        writer: Writer,
        hosts: Hosts,
    ) -> SessionContext:
        session, settings = self._session, self._settings
        cluster = None
        if settings.cluster:
            from harvester.runtime.cluster.coordinator import open_cluster

            cluster = await stack.enter_async_context(
                open_cluster(settings.cluster, setup, add_up=not settings.max_pages)
            )
        # The seeds come before the fetcher, since they say which hosts the user named.
        if session.planned < SOURCES:
            await self._plan(SOURCES, _one_by_one(seed_tasks(settings, await sources.of_watch(reader, session.name))))
        named = await sessions.named_hosts(reader, session.id) | service_hosts(settings)
        trusted = frozenset(named if session.confinement is None else named & self._granted)
        return SessionContext(
            session_id=session.id,
            settings=settings,
            setup=setup,
            reader=reader,
            fetcher=await stack.enter_async_context(Fetcher(settings, hosts, trusted)),
            scans=scans,
            budget=Budget(),
            checkpoint=writer.checkpoint,
            indexing=settings.index_only or settings.engine == "local",
            root=Path(session.confinement) if session.confinement else None,
            trusted=trusted,
            cluster=cluster,
        )

    async def _plan(self, stage: int, tasks: AsyncIterator[Task]) -> None:
        """Queue a stage. Planning it twice is harmless, so it need not fit in one transaction."""
        batch: list[Task] = []
        async for task in tasks:
            batch.append(task)
            if len(batch) == _TASKS_A_COMMIT:
                await self._enqueue(stage, batch, last=False)
                batch = []
        await self._enqueue(stage, batch, last=True)

    async def _enqueue(self, stage: int, tasks: list[Task], *, last: bool) -> None:
        session_id = self._session.id
        async with self._database.transaction() as db:
            before = await queue.last_id(db)
            await sessions.count(db, session_id, {(sessions.QUEUED, ""): await queue.add(db, session_id, tasks)})
            if stage == SOURCES:
                await sessions.name_queued_hosts(db, session_id, after=before)
            if last:
                await sessions.mark_planned(db, session_id, stage)

    async def _drain(
        self, stage: int, context: SessionContext, pool: Pool, judging: JudgingStage, reserve: int
    ) -> None:
        if limit := self._settings.max_pages:
            # Indexing and scanning each get the whole budget.
            counter = "indexed" if context.indexing and stage == SOURCES else "pages"
            spent = (await sessions.counters(context.reader, context.session_id))[counter]
            context.budget.left = limit - spent - (reserve if counter == "pages" else 0)
        try:
            await pool.drain(beside=judging.follow)
        except HarvestError:
            # What was read before the failure is worth showing.
            await judging.catch_up()
            raise
        await judging.catch_up()
        async with self._database.transaction() as db:
            if left := await queue.drop_waiting(db, context.session_id):
                await sessions.count(
                    db, context.session_id, {("skipped:page-budget", ""): left, (sessions.SETTLED, ""): left}
                )


async def _one_by_one(tasks: Iterable[Task]) -> AsyncIterator[Task]:
    for task in tasks:
        yield task
