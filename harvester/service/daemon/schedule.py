"""Start the rounds of watches when they are due, and resume the sessions that were cut short."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NoReturn

from harvester.judge.options import check_language
from harvester.runtime.checks import checked
from harvester.service.daemon.confinement import Forbidden, confined, folder_of
from harvester.service.daemon.supervisor import STORAGE_RETRY, Busy, Conflict, Supervisor
from harvester.service.daemon.timetable import Moment, seconds_left
from harvester.settings.config import Config
from harvester.settings.options import HarvestSettings, settings_from
from harvester.settings.stored import identity, redacted, stored
from morphology.errors import InputError
from storage import sessions, sources, watches
from storage.errors import StorageError
from storage.sessions import Session, State
from storage.watches import Watch

log = logging.getLogger(__name__)

MAX_WATCHES = 200
_NAP = 1.0
"""The clock is read again this often, since a machine that sleeps stops the timers and not the date."""


@dataclass(slots=True)
class Plan:
    """A watch, or a session of the configuration file that runs once."""

    watch: Watch
    configured: HarvestSettings | None = None
    last: Moment | None = None
    """When its interval began. None until it has been looked at."""
    is_running: bool = False

    @property
    def repeats(self) -> bool:
        return bool(self.watch.every or self.watch.at)

    def seconds_left(self) -> float | None:
        """None if no round is to come."""
        if self.watch.paused or (self.last and not self.repeats):
            return None
        return max(seconds_left(self.watch, self.last, Moment()), 0) if self.last else 0


class Schedule:
    def __init__(self, supervisor: Supervisor, config: Config) -> None:
        self._supervisor = supervisor
        self._database = supervisor.database
        self._config = config
        self._plans: dict[str, Plan] = {}
        self._changing = asyncio.Lock()

    @property
    def watches(self) -> dict[str, Plan]:
        return {name: plan for name, plan in sorted(self._plans.items()) if plan.repeats}

    async def load(self) -> None:
        """Where the file and the database give one name, it is the file that says what it means."""
        for settings, timing in self._config.schedule():
            assert settings.session
            self._supervisor.scheduled[settings.session] = settings
            self._plans[settings.session] = Plan(Watch(settings.session, None, timing.every, timing.at), settings)
        async with self._database.transaction() as db:
            await watches.keep_configured(db, list(self.watches))
            for watch in await watches.every_watch(db):
                plan = self._plans.setdefault(watch.name, Plan(watch))
                plan.watch = replace(plan.watch, paused=watch.paused)

    async def keep(self) -> NoReturn:
        async with self._database.reading() as db:
            unfinished = await sessions.unfinished(db)
        for session in reversed(unfinished):
            plan = self._plans.get(session.name)
            if session.state is State.RUNNING and (plan is None or plan.watch.paused):
                try:
                    await self._supervisor.resume(session)
                except (Conflict, StorageError, ValueError) as error:
                    log.error("Session %s cannot be resumed: %s", session.name, error, extra={"session": session.name})
        while True:
            nap = await self._start_due()
            await asyncio.sleep(nap)

    async def save(self, watch: Watch, replacing: str | None = None) -> None:
        """Add or change a watch. A round starts at once if it has not yet read just these sources."""
        plan = Plan(watch)
        settings = await self._settings(plan)
        if stored(settings) != stored(settings, credentials=True):
            raise InputError("sources: the database keeps no password, so this watch belongs in the configuration file")
        async with self._changing:
            if replacing:
                self._check_own(replacing)
            if watch.name != replacing:
                await self._check_name(watch.name, is_renaming=bool(replacing))
            if replacing:
                await self._supervisor.halt(replacing)
            async with self._database.transaction() as db:
                await check_language(db, settings)
                await watches.rename(db, replacing or watch.name, watch.name)
                await watches.save(db, watch)
                await sources.keep(db, watch.name, settings.sources)
            self._plans.pop(replacing or "", None)
            self._plans[watch.name] = plan
            await (self._order(watch.name, self._supervisor.pause) if watch.paused else self._try(plan, settings))

    async def remove(self, name: str) -> None:
        async with self._changing:
            self._check_own(name)
            await self._order(name, self._supervisor.cancel)
            async with self._database.transaction() as db:
                await watches.remove(db, name)
                await sessions.mark_cancelled(db, name)
            del self._plans[name]

    async def pause(self, name: str) -> None:
        async with self._changing:
            await self._set_paused(name, True)
            await self._order(name, self._supervisor.pause)

    async def resume(self, name: str) -> None:
        async with self._changing:
            await self._set_paused(name, False)
            if name not in self._supervisor.jobs:
                await self._try(self._plans[name], unpausing=True)

    async def run_now(self, name: str) -> None:
        """A paused watch runs this round, and stays paused."""
        async with self._changing:
            await self._supervisor.end_finished()
            if name not in self._supervisor.jobs:
                await self._try(self._watch(name), unpausing=True, is_due=True)

    async def _start_due(self) -> float:
        """Returns the seconds until the next look."""
        nap = _NAP
        for name in list(self._plans):
            async with self._changing:
                try:
                    await self._look(name)
                except (Busy, Conflict, StorageError) as error:
                    log.error("Session %s cannot start: %s", name, error, extra={"session": name})
                    nap = STORAGE_RETRY
        return nap

    async def _look(self, name: str) -> None:
        if (plan := self._plans.get(name)) is None or name in self._supervisor.jobs:
            return
        if plan.is_running:
            plan.is_running = False
            # After a failure the whole interval passes, however long the retries took.
            if (last := await self._session(name)) and last.state is State.FAILED:
                plan.last = Moment()
        elif plan.seconds_left() == 0:
            await self._try(plan, is_due=plan.last is not None)

    async def _try(
        self, plan: Plan, settings: HarvestSettings | None = None, *, unpausing: bool = False, is_due: bool = False
    ) -> None:
        now, name = Moment(), plan.watch.name
        try:
            settings = settings or await self._settings(plan)
            confinement = None if plan.configured else folder_of(self._config)
            last = await self._session(name)
            if last and (last.identity, last.confinement) != (identity(settings), confinement):
                await self._order(name, self._supervisor.cancel)
            elif last and last.state is State.PAUSED and not unpausing:
                plan.last, plan.watch = now, replace(plan.watch, paused=True)
                return
            elif last and last.finished and not is_due:
                plan.last = Moment.of(last.started_at)
                if plan.seconds_left() != 0:
                    return
            if plan.repeats:
                async with self._database.transaction() as db:
                    await sources.keep(db, name, list(map(redacted, settings.sources)))
            await self._supervisor.start(settings, confinement)
            plan.is_running = True
        except (InputError, Forbidden, OSError) as error:
            await self._record_failure(plan, str(error))
        plan.last = now

    async def _settings(self, plan: Plan) -> HarvestSettings:
        """Checked for each round: a file may have gone, and the operator's limits may have changed."""
        name = plan.watch.name
        if plan.configured:
            self._supervisor.scheduled[name] = await asyncio.to_thread(checked, plan.configured)
            return self._supervisor.scheduled[name]
        options = {"find_feeds": True, **(plan.watch.options or {}), "session": name}
        return await asyncio.to_thread(confined, options, self._config)

    async def _record_failure(self, plan: Plan, error: str) -> None:
        name = plan.watch.name
        log.error("Session %s failed: %s", name, error, extra={"session": name})
        async with self._database.transaction() as db:
            last = await sessions.named(db, name)
            if last and (last.state is State.PAUSED or (last.finished and not plan.repeats)):
                return
            if last is None or last.finished:
                asked = plan.configured or settings_from({**(plan.watch.options or {}), "session": name})
                confinement = None if plan.configured else folder_of(self._config)
                last = await sessions.start(db, name, stored(asked), identity(asked), confinement)
            await sessions.suspend(db, last.id, State.FAILED, error)

    async def _session(self, name: str) -> Session | None:
        async with self._database.reading() as db:
            return await sessions.named(db, name)

    async def _order(self, name: str, order: Callable[[Session], Awaitable[None]]) -> None:
        """For the round that is under way, if any. It may end meanwhile."""
        if (session := await self._session(name)) and not session.finished:
            with suppress(Conflict):
                await order(session)

    async def _set_paused(self, name: str, paused: bool) -> None:
        plan = self._watch(name)
        async with self._database.transaction() as db:
            await watches.set_paused(db, name, paused)
        plan.watch = replace(plan.watch, paused=paused)

    def _watch(self, name: str) -> Plan:
        if name not in self.watches:
            raise Conflict(f"the watch {name!r} has just been removed")
        return self._plans[name]

    def _check_own(self, name: str) -> None:
        if self._watch(name).configured:
            raise Conflict(f"the watch {name!r} stands in the configuration file: change it there")

    async def _check_name(self, name: str, *, is_renaming: bool) -> None:
        """A new watch may take over a session that is finished, and so its history."""
        session = await self._session(name)
        if name in self._plans or (session and (is_renaming or not session.finished)):
            raise Conflict(f"name: {name!r} is taken")
        if not is_renaming and len(self._plans) >= MAX_WATCHES:
            raise Busy(f"there are {MAX_WATCHES} watches already: give one of them more sources")
