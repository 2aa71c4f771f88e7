"""A harvest in the foreground: take the database, run one session, and say how it went."""

import logging
from collections.abc import Callable, Mapping
from contextlib import AbstractAsyncContextManager, nullcontext
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from harvester.errors import HarvestError
from harvester.fetch.hosts import Hosts
from harvester.judge.options import adopt
from harvester.runtime.session import run_session
from harvester.settings.options import HarvestSettings, is_path, settings_from
from harvester.settings.stored import identity, settings_of, stored
from harvester.sources.archives.tasks import REFUSED
from harvester.sources.outcome import UNREAD
from morphology.errors import InputError
from storage import sessions
from storage.database import Database
from storage.lock import locked_database
from storage.sessions import Session

log = logging.getLogger(__name__)

_SHOWN_FAILURES = 5

Display = Callable[[Database, Session], AbstractAsyncContextManager[object]]
"""Entered for as long as the session runs, as a progress display is."""


def _no_display(database: Database, session: Session) -> AbstractAsyncContextManager[object]:
    return nullcontext()


async def begin(db: Connection, settings: HarvestSettings, *, confinement: str | None = None) -> tuple[Session, bool]:
    """Reopen the unfinished session that these settings describe, or start one. Also says whether it was reopened."""
    if not settings.index_only:
        await adopt(db, settings)
    wanted = identity(settings)
    for session in await sessions.unfinished(db):
        same = (session.identity, session.confinement) == (wanted, confinement)
        if same and settings.session in (None, session.name):
            return await sessions.reopen(db, session.id, stored(settings)), True
        if settings.session == session.name and await sessions.has_progress(db, session.id):
            raise InputError(
                f"session {session.name!r} is unfinished and has other options: "
                f"finish it with `webaffix resume {session.name}`, or choose another name"
            )
    return await sessions.start(db, settings.session, stored(settings), wanted, confinement), False


async def run_harvest(path: Path, settings: HarvestSettings, display: Display = _no_display) -> Session:
    """Run a harvest whose settings `checked` has passed."""
    async with locked_database(path) as database:
        async with database.transaction() as db:
            session, reopened = await begin(db, settings)
        if reopened:
            log.info("Resuming the unfinished session %s", session.name)
        await _run(database, session, settings, display)
    return session


async def resume_harvest(
    path: Path, name: str | None, changes: Mapping[str, Any], *, retry_failed: bool, display: Display = _no_display
) -> Session | None:
    """Carry on with a session, by default the latest that has work left. Returns None if there is none."""
    async with locked_database(path, create=False) as database:
        async with database.transaction() as db:
            session = await (sessions.named(db, name) if name else sessions.latest_with_work(db, failed=retry_failed))
            if session is None and name:
                raise InputError(f"{path} has no session named {name!r}: `webaffix status` lists them")
            retried = session and retry_failed and await sessions.retry_failed(db, session.id)
            if session is None or (session.finished and not retried):
                return None
            settings = settings_from(settings_of(session).model_dump() | dict(changes))
            session = await sessions.reopen(db, session.id, stored(settings))
        log.info("Resuming session %s", session.name)
        await _run(database, session, settings, display)
    return session


async def _run(database: Database, session: Session, settings: HarvestSettings, display: Display) -> None:
    async with display(database, session):
        await run_session(database, session, settings, Hosts())
    async with database.reading() as db:
        await _check_something_was_read(db, session, settings)


async def _check_something_was_read(db: Connection, session: Session, settings: HarvestSettings) -> None:
    """A site may rightly give no page, as when robots.txt forbids it. Files that give none are a mistake."""
    done = await sessions.counters(db, session.id)
    if done["pages"] or done["indexed"] or done["seeds-read"]:
        return
    failures = await sessions.failures(db, session.id, limit=_SHOWN_FAILURES)
    has_only_files = bool(settings.sources) and all(map(is_path, settings.sources)) and not settings.urls
    if settings.shard and not failures:
        log.warning("Nothing fell to shard %s: the sources are shared out by file, archive or host", settings.shard)
        return
    if not (has_only_files or done[REFUSED] or (done["seeds-failed"] and failures)):
        return
    causes = [str(failure) for failure in failures]
    if skipped := _counted(done, "skipped:"):
        causes.append(f"Skipped: {skipped}")
    if formats := _counted(done, UNREAD):
        causes.append(f"These formats hold no text to read: {formats}")
    raise HarvestError(f"nothing could be read. {'. '.join(causes) or 'The sources hold no text'}")


def _counted(counters: Mapping[str, int], prefix: str) -> str:
    named = ((name.removeprefix(prefix), count) for name, count in counters.items() if name.startswith(prefix))
    return ", ".join(f"{count:,} {name}" for name, count in named if count)
