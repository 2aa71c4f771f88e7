"""A harvest in the foreground: take the database, run one session, and say how it went."""

import logging
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import AbstractAsyncContextManager, asynccontextmanager, nullcontext
from pathlib import Path
from typing import Any

from harvester import request
from harvester.errors import HarvestError
from harvester.fetch.hosts import Hosts
from harvester.session import run_session
from harvester.settings import HarvestSettings, settings_from
from morphology.errors import InputError
from storage import lock, sessions
from storage.database import Database, check_ours, reading, writing
from storage.sessions import Session

log = logging.getLogger(__name__)

Watch = Callable[[Database, Session], AbstractAsyncContextManager[object]]
"""Entered for as long as the session runs, as a progress display is."""


def _unwatched(database: Database, session: Session) -> AbstractAsyncContextManager[object]:
    return nullcontext()


@asynccontextmanager
async def taken(path: Path) -> AsyncIterator[Database]:
    """The database, for this process alone to harvest into."""
    await check_ours(path)
    with lock.harvesting(path):
        async with writing(path) as database:
            yield database


async def start(path: Path, settings: HarvestSettings, watch: Watch = _unwatched) -> Session:
    """Run a harvest whose settings `request.checked` has passed."""
    async with taken(path) as database:
        async with database.transaction() as db:
            session, reopened = await request.begin(db, settings)
        if reopened:
            log.info("Resuming the unfinished session %s", session.name)
        await _run(database, session, settings, watch)
    return session


async def resume(
    path: Path, name: str | None, changes: Mapping[str, Any], *, retry_failed: bool, watch: Watch = _unwatched
) -> Session | None:
    """Carry on with a session, by default the latest that has work left. Returns None if there is none."""
    async with reading(path):
        pass
    async with taken(path) as database:
        async with database.transaction() as db:
            session = await (sessions.named(db, name) if name else sessions.latest_with_work(db, failed=retry_failed))
            if session is None and name:
                raise InputError(f"{path} has no session named {name!r}: `webaffix status` lists them")
            retried = session and retry_failed and await sessions.retry_failed(db, session.id)
            if session is None or (session.finished and not retried):
                return None
            settings = settings_from(request.settings_of(session).model_dump() | dict(changes))
            session = await sessions.reopen(db, session.id, request.stored(settings))
        log.info("Resuming session %s", session.name)
        await _run(database, session, settings, watch)
    return session


async def _run(database: Database, session: Session, settings: HarvestSettings, watch: Watch) -> None:
    async with watch(database, session):
        await run_session(database, session, settings, Hosts())
    async with database.reading() as db:
        done = await sessions.counters(db, session.id)
        if done["seeds-failed"] and not (done["pages"] or done["indexed"] or done["seeds-read"]):
            for first in await sessions.failures(db, session.id, limit=1):
                raise HarvestError(f"nothing could be read. {first}")
