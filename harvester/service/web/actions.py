"""What the API and the pages both do."""

import asyncio
import unicodedata
from collections.abc import Mapping
from typing import Any

from aiosqlite import Connection

from harvester.reports.status import session_status
from harvester.service.daemon.confinement import confined, folder_of
from harvester.service.daemon.supervisor import Conflict
from harvester.service.web import watching
from harvester.service.web.errors import Refusal
from harvester.service.web.queries import Decision, Filters
from harvester.service.web.state import State
from harvester.settings.config import Timing
from morphology.errors import InputError
from storage import lookups, reviews, sessions
from storage.selection import Selection
from storage.sessions import Session
from storage.watches import Watch

ORDERS = ("pause", "resume", "cancel")


async def start(state: State, options: Mapping[str, Any]) -> tuple[str, bool]:
    """Returns the session's name, and whether it is new."""
    if options.get("every") is not None or options.get("at") is not None:
        return await watching.add(state, options)
    options = {name: value for name, value in options.items() if name not in Timing.model_fields}
    async with state.checking:
        settings = await asyncio.to_thread(confined, options, state.config)
    if settings.session in state.schedule.watches:
        raise Conflict(f"session: the name {settings.session!r} is taken")
    session, is_new = await state.supervisor.start(settings, folder_of(state.config))
    return session.name, is_new


async def order(state: State, name: str, what: str) -> None:
    supervisor, schedule = state.supervisor, state.schedule
    async with state.readers.one() as db:
        session = await session_named(db, name)
    # A watch of the configuration file cannot be removed, so only its round is cancelled.
    if (plan := schedule.watches.get(name)) and not (plan.configured and what == "cancel"):
        await {"pause": schedule.pause, "resume": schedule.resume, "cancel": schedule.remove}[what](name)
    else:
        await {"pause": supervisor.pause, "resume": supervisor.resume, "cancel": supervisor.cancel}[what](session)


async def session_named(db: Connection, name: str) -> Session:
    if not (name.isprintable() and (session := await sessions.named(db, name))):
        raise Refusal(404, f"no session named {name!r}")
    return session


async def described(state: State, db: Connection, session: Session) -> dict[str, Any]:
    job = state.supervisor.jobs.get(session.name)
    watch = plan.watch if (plan := state.schedule.watches.get(session.name)) else Watch(session.name, None)
    status = await session_status(db, session) | ({"state": "paused"} if watch.paused and not job else {})
    return status | {
        "waiting": bool(job and job.waiting and not (job.resting or session.finished)),
        "every": watch.every,
        "at": watch.at,
    }


async def selection_of(db: Connection, filters: Filters) -> Selection:
    if filters.session and not await sessions.named(db, filters.session):
        raise InputError(f"session: none is named {filters.session!r}")
    return filters.selection()


async def decide(state: State, decision: Decision) -> dict[str, Any]:
    """It returns once the commit is on the disk."""
    items = [reviews.Item(item.word, item.base or "") for item in decision.items]
    fault = decision.reason or reviews.Fault.OTHER
    entry = decision.entry.model_dump(exclude_unset=True) if decision.entry else None
    words = [item.word for item in items]
    async with state.supervisor.database.transaction() as db:
        number = await reviews.decide(
            db,
            decision.action,
            items,
            fault=fault,
            base=decision.base or "",
            entry=entry,
            reviewer=decision.reviewer.strip(),
        )
        overridden = [
            one for one in await reviews.history(db, words) if one["id"] == number and one["overrides"] is not None
        ]
        return {"id": number, "items": await reviews.standing(db, words), "overridden": overridden}


async def word_named(db: Connection, typed: str) -> dict[str, Any]:
    """With the `history` of its reviews. An inflected form leads to its word."""
    form = unicodedata.normalize("NFC", typed.lower())
    if not (form.isprintable() and (found := await lookups.word(db, await lookups.lemma_of(db, form)))):
        raise Refusal(404, f"no harvest has met {form!r}, or else the lexicon has it")
    return found | {"history": await reviews.history(db, [found["word"]])}


async def undo(state: State, number: str) -> dict[str, Any]:
    if not (number.isascii() and number.isdigit() and len(number) < 19):
        raise Refusal(404, f"no decision {number!r}")
    async with state.supervisor.database.transaction() as db:
        return {"id": int(number), "items": await reviews.standing(db, await reviews.undo(db, int(number)))}
