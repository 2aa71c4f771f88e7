"""The state of a database: its sessions, and the funnel from pages to pairs."""

from typing import Any

from aiosqlite import Connection

from storage import funnel, sessions
from storage.sessions import Session, State

STAGES = ("starting", "sources", "fan-out", "confirmation")
LISTED_SESSIONS = 50


async def status(db: Connection, *, harvesting: bool) -> dict[str, Any]:
    """`harvesting` says whether a process holds the database: if none does, a running session was interrupted."""
    by_suffix = await funnel.by_suffix(db)
    counters = await funnel.counters(db)
    failures = await funnel.failures(db)

    def total(name: str, suffix: str | None = None) -> int:
        return sum(row["amount"] for row in counters if row["name"] == name and suffix in (None, row["suffix"]))

    listed = await sessions.newest_first(db, LISTED_SESSIONS)
    return {
        "sessions": [await session_status(db, session, harvesting=harvesting) for session in listed],
        "totals": {
            "pages": total("pages"),
            "failures": sum(row["count"] for row in failures),
            **{step: sum(row[step] for row in by_suffix) for step in funnel.STEPS},
        },
        "suffixes": by_suffix,
        "lexemes": await funnel.by_trait(db),
        "rejections": await funnel.by_reason(db),
        "counters": counters,
        "failures": failures,
        "reviews": await funnel.reviews(db),
    }


async def session_status(db: Connection, session: Session, *, harvesting: bool = True) -> dict[str, Any]:
    done = await sessions.counters(db, session.id)
    return {
        "name": session.name,
        "state": "interrupted" if session.state is State.RUNNING and not harvesting else session.state.value,
        "stage": None if session.finished else STAGES[session.planned],
        "started_at": session.started_at,
        "finished_at": session.finished_at,
        "pages": done["pages"],
        "indexed": done["indexed"],
        "failures": await sessions.failure_count(db, session.id),
        "tasks": done[sessions.QUEUED],
        "tasks_left": 0 if session.finished else done[sessions.QUEUED] - done[sessions.SETTLED],
        "error": session.error or None,
    }
