"""What the API and the pages both do."""

import asyncio
from collections.abc import Mapping
from typing import Any

from aiosqlite import Connection

from harvester.reports.status import session_status
from harvester.service.web.confinement import confined, folder_of
from harvester.service.web.errors import Refusal
from harvester.service.web.queries import Decision, Filters
from harvester.service.web.state import State
from morphology.errors import InputError
from storage import reports, reviews, sessions
from storage.sessions import Session

ORDERS = ("pause", "resume", "cancel")


async def start(state: State, options: Mapping[str, Any]) -> tuple[Session, bool]:
    async with state.checking:
        settings = await asyncio.to_thread(confined, options, state.config)
    return await state.supervisor.start(settings, folder_of(state.config))


async def order(state: State, name: str, what: str) -> None:
    supervisor = state.supervisor
    async with state.readers.one() as db:
        session = await session_named(db, name)
    await {"pause": supervisor.pause, "resume": supervisor.resume, "cancel": supervisor.cancel}[what](session)


async def session_named(db: Connection, name: str) -> Session:
    if not (name.isprintable() and (session := await sessions.named(db, name))):
        raise Refusal(404, f"no session named {name!r}")
    return session


async def described(state: State, db: Connection, session: Session) -> dict[str, Any]:
    job = state.supervisor.jobs.get(session.name)
    return await session_status(db, session) | {"waiting": bool(job and job.waiting and not session.finished)}


async def selection_of(db: Connection, filters: Filters) -> reports.Selection:
    if filters.session and not await sessions.named(db, filters.session):
        raise InputError(f"session: none is named {filters.session!r}")
    return filters.selection()


async def decide(state: State, decision: Decision) -> dict[str, Any]:
    """It returns once the commit is on the disk."""
    items = [reviews.Item(item.word, item.base or "") for item in decision.items]
    fault = decision.reason or reviews.Fault.OTHER
    async with state.supervisor.database.transaction() as db:
        number = await reviews.decide(db, decision.action, items, fault=fault, base=decision.base or "")
        return {"id": number, "items": await reviews.standing(db, [item.word for item in items])}


async def undo(state: State, number: str) -> dict[str, Any]:
    if not (number.isascii() and number.isdigit() and len(number) < 19):
        raise Refusal(404, f"no decision {number!r}")
    async with state.supervisor.database.transaction() as db:
        return {"id": int(number), "items": await reviews.standing(db, await reviews.undo(db, int(number)))}
