"""Run many sessions on one database. A few run at a time, and they take turns while others wait."""

import asyncio
import logging
import time
from dataclasses import dataclass, field

from harvester.errors import EngineDown, HarvestError
from harvester.fetch.hosts import Hosts
from harvester.runtime.harvest import begin
from harvester.runtime.judging import judge_pending
from harvester.runtime.session import run_session
from harvester.settings.config import Config
from harvester.settings.options import HarvestSettings
from harvester.settings.stored import identity, settings_of
from harvester.sources.hosts import service_hosts
from morphology.errors import InputError
from storage import sessions
from storage.database import Database
from storage.errors import StorageError
from storage.sessions import Session, State

log = logging.getLogger(__name__)

MAX_JOBS = 100
STORAGE_RETRY = 30.0
"""Seconds before a session that the database failed is tried again, in the hope that room was made."""
ENGINE_RETRIES = (2, 5, 10, 20, 40, 80, 160, 300)
"""Seconds before each new try of a session whose engine is down. It may have been started with the service."""
_WATCH = 1.0


class Conflict(Exception):
    """The session is not in a state that allows this."""


class Busy(Exception):
    """Too many sessions are waiting already."""


@dataclass(slots=True)
class Job:
    session: Session
    settings: HarvestSettings
    task: asyncio.Task[None] = field(init=False)
    waiting: bool = True
    blocked: bool = False
    """The database failed it, and it will be tried again."""
    resting: bool = False
    """Its engine is down, and it will be tried again."""
    moved_at: float = 0.0
    """When its counters last changed, by the monotonic clock."""


class Supervisor:
    def __init__(self, database: Database, config: Config) -> None:
        self.database = database
        self.jobs: dict[str, Job] = {}
        self.scheduled: dict[str, HarvestSettings] = {}
        """The sessions of the configuration file, with the credentials that the database does not keep."""
        self._slots = asyncio.Semaphore(config.max_sessions)
        self._turn = config.turn
        self._allow_private = config.allow_private
        self._engine_hosts = frozenset(service_hosts(config))
        self._hosts = Hosts()
        self._orders = asyncio.Lock()

    async def start(self, settings: HarvestSettings, confinement: str | None) -> tuple[Session, bool]:
        """Start a session, or carry on with the unfinished one that asks the same. Also says whether it is new."""
        wanted = (identity(settings), confinement)
        async with self._orders:
            await self.end_finished()
            for name, job in self.jobs.items():
                if (job.session.identity, job.session.confinement) == wanted and settings.session in (None, name):
                    return job.session, False
            if settings.session in self.jobs or (confinement is not None and settings.session in self.scheduled):
                raise Conflict(f"session: the name {settings.session!r} is taken")
            if confinement is not None and len(self.jobs) >= MAX_JOBS:
                raise Busy(f"{MAX_JOBS} sessions are running or waiting: try again when some have ended")
            async with self.database.transaction() as db:
                session, reopened = await begin(db, settings, confinement=confinement)
            self._launch(session, settings)
        return session, not reopened

    async def resume(self, session: Session) -> None:
        async with self._orders:
            if (job := self.jobs.get(session.name)) and job.resting:
                await _halt(job.task)
            if session.name not in self.jobs:
                async with self.database.transaction() as db:
                    session = _unfinished(await sessions.get(db, session.id))
                    session = await sessions.reopen(db, session.id, session.settings)
                self._launch(session, self._settings_of(session))

    async def pause(self, session: Session) -> None:
        await self._stop(session, State.PAUSED)

    async def cancel(self, session: Session) -> None:
        await self._stop(session, State.CANCELLED)

    async def halt(self, name: str) -> None:
        """The session stays `running` in the database, and starting it again carries on."""
        async with self._orders:
            if job := self.jobs.get(name):
                await _halt(job.task)

    async def close(self) -> None:
        """The sessions stay `running` in the database, so the next start resumes them."""
        await asyncio.gather(*(_halt(job.task) for job in list(self.jobs.values())))

    async def end_finished(self) -> None:
        """A job outlives its session's last commit by a moment, and a caller who saw that commit wants a new round."""
        async with self.database.reading() as db:
            ended = [job for job in list(self.jobs.values()) if (await sessions.get(db, job.session.id)).finished]
        for job in ended:
            await _halt(job.task)

    async def _stop(self, session: Session, state: State) -> None:
        async with self._orders:
            if job := self.jobs.get(session.name):
                await _halt(job.task)
            async with self.database.transaction() as db:
                session = await sessions.get(db, session.id)
                if session.state is not state:
                    record = sessions.suspend if state is State.PAUSED else sessions.finish
                    await record(db, _unfinished(session).id, state)
            if job:
                await judge_pending(self.database)
        log.info("Session %s is %s", session.name, state, extra={"session": session.name})

    def _settings_of(self, session: Session) -> HarvestSettings:
        configured = self.scheduled.get(session.name)
        if configured and identity(configured) == session.identity:
            return configured
        settings = settings_of(session)
        if session.confinement is not None and not self._allow_private:
            # The operator may have withdrawn the permission since.
            return settings.model_copy(update={"allow_private": False})
        return settings

    def _launch(self, session: Session, settings: HarvestSettings) -> None:
        job = self.jobs[session.name] = Job(session, settings)
        job.task = asyncio.create_task(self._carry(job))
        job.task.add_done_callback(lambda _: self.jobs.pop(session.name))

    async def _carry(self, job: Job) -> None:
        name, about = job.session.name, {"session": job.session.name}
        log.info("Session %s starts", name, extra=about)
        waits = iter(ENGINE_RETRIES)
        while True:
            try:
                await self._take_turns(job)
                async with self.database.reading() as db:
                    if problem := (await sessions.get(db, job.session.id)).error:
                        raise HarvestError(problem)
                log.info("Session %s is done", name, extra=about)
            except StorageError as error:
                log.error("Session %s will be tried again in %g s: %s", name, STORAGE_RETRY, error, extra=about)
                job.blocked = True
                await asyncio.sleep(STORAGE_RETRY)
                continue
            except (HarvestError, InputError) as error:
                log.error("Session %s failed: %s", name, error, extra=about)
                if isinstance(error, EngineDown) and (wait := next(waits, None)):
                    job.waiting = job.resting = True
                    await asyncio.sleep(wait)
                    job.resting = False
                    continue
            except Exception:
                log.exception("Session %s failed", name, extra=about)
            return

    async def _take_turns(self, job: Job) -> None:
        turn = self._turn
        while True:
            job.waiting = True
            async with self._slots:
                async with self.database.transaction() as db:
                    # The last turn may have ended in the very commit that finished it.
                    if (session := await sessions.get(db, job.session.id)).finished:
                        return None
                    job.session = await sessions.reopen(db, session.id, session.settings)
                job.waiting = job.blocked = False
                job.moved_at = began = time.monotonic()
                running = asyncio.create_task(
                    run_session(self.database, job.session, job.settings, self._hosts, self._engine_hosts)
                )
                try:
                    await self._watch(job, running, until=began + turn)
                finally:
                    await _halt(running)
            if not running.cancelled():
                return running.result()
            # A step that is longer than a turn would otherwise start again for ever.
            turn = self._turn if job.moved_at > began else 2 * turn

    async def _watch(self, job: Job, running: asyncio.Task[None], until: float) -> None:
        """Return when the session ends, or when its turn is over and another waits."""
        async with self.database.reading() as db:
            seen = await sessions.counters(db, job.session.id)
            while not (await asyncio.wait([running], timeout=_WATCH))[0]:
                if (now := await sessions.counters(db, job.session.id)) != seen:
                    seen, job.moved_at = now, time.monotonic()
                rivals = any(other.waiting and not (other.blocked or other.resting) for other in self.jobs.values())
                if rivals and time.monotonic() > until:
                    return


def _unfinished(session: Session) -> Session:
    if session.finished:
        raise Conflict(f"session {session.name!r} is {session.state}")
    return session


async def _halt(task: asyncio.Task[None]) -> None:
    """Cancel a task once, and see its clean-up through even if the caller is cancelled meanwhile."""
    if not task.cancelling():
        task.cancel()
    try:
        await asyncio.wait([task])
    except asyncio.CancelledError:
        await asyncio.wait([task])
        raise
