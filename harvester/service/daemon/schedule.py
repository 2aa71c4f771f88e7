"""Start the sessions of the configuration file when they are due, and resume those that were cut short."""

import asyncio
import logging
import time
from datetime import datetime

from harvester.runtime.checks import checked
from harvester.service.daemon.supervisor import STORAGE_RETRY, Conflict, Supervisor
from harvester.settings.options import HarvestSettings
from harvester.settings.stored import identity, stored
from morphology.errors import InputError
from storage import sessions
from storage.errors import StorageError
from storage.sessions import Session, State

log = logging.getLogger(__name__)

_LONGEST_NAP = 60.0
"""The clock is read again this often, since a machine that sleeps stops the timers and not the date."""


async def keep_schedule(supervisor: Supervisor, schedule: list[tuple[HarvestSettings, float | None]]) -> None:
    entries = [_Entry(supervisor, settings, every) for settings, every in schedule]
    async with supervisor.database.reading() as db:
        unfinished = await sessions.unfinished(db)
    async with asyncio.TaskGroup() as group:
        for entry in entries:
            group.create_task(entry.keep())
        for session in reversed(unfinished):
            if session.state is State.RUNNING and session.name not in supervisor.scheduled:
                group.create_task(_resume(supervisor, session))


async def _resume(supervisor: Supervisor, session: Session) -> None:
    try:
        await supervisor.resume(session)
    except (Conflict, StorageError, ValueError) as error:
        log.error("Session %s cannot be resumed: %s", session.name, error, extra={"session": session.name})


class _Entry:
    def __init__(self, supervisor: Supervisor, settings: HarvestSettings, every: float | None) -> None:
        assert settings.session
        self._supervisor = supervisor
        self._settings = supervisor.scheduled[settings.session] = settings
        self._name = settings.session
        self._every = every
        self._tried_at: float | None = None

    async def keep(self) -> None:
        while True:
            try:
                if (nap := await self._look()) is None:
                    return
            except (Conflict, StorageError) as error:
                log.error("Session %s cannot start: %s", self._name, error, extra={"session": self._name})
                nap = STORAGE_RETRY
            await asyncio.sleep(min(nap, _LONGEST_NAP))

    async def _look(self) -> float | None:
        """Start a round if one is due. Returns the seconds until the next look, or None if no other is needed."""
        if self._tried_at is not None:
            if self._every is None:
                return None
            if job := self._supervisor.jobs.get(self._name):
                await asyncio.wait([job.task])
            if (wait := self._tried_at + self._every - time.time()) > 0:
                return wait
        self._tried_at = await self._try()
        return 0

    async def _try(self) -> float:
        """Returns the time from which the interval runs."""
        now = time.time()
        try:
            settings = await asyncio.to_thread(checked, self._settings)
        except (InputError, OSError) as error:
            await self._record_failure(str(error))
            return now
        self._supervisor.scheduled[self._name] = settings
        async with self._supervisor.database.reading() as db:
            last = await sessions.named(db, self._name)
        if last and (last.identity, last.confinement) != (identity(settings), None):
            # The file has changed, and it is the file that says what this name means.
            if not last.finished:
                await self._supervisor.cancel(last)
        elif last and last.state is State.PAUSED:
            return now
        elif last and last.finished:
            started = datetime.fromisoformat(last.started_at).timestamp()
            if self._every is None or started <= now < started + self._every:
                return started
        await self._supervisor.start(settings, None)
        return now

    async def _record_failure(self, error: str) -> None:
        log.error("Session %s failed: %s", self._name, error, extra={"session": self._name})
        async with self._supervisor.database.transaction() as db:
            last = await sessions.named(db, self._name)
            if last and (last.state is State.PAUSED or (last.finished and self._every is None)):
                return
            if last is None or last.finished:
                last = await sessions.start(db, self._name, stored(self._settings), identity(self._settings), None)
            await sessions.suspend(db, last.id, State.FAILED, error)
