"""Sessions, with their counters and failures."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from aiosqlite import Connection

from storage import arrivals, queue, rounds, sources, visits

_NOW = "strftime('%Y-%m-%dT%H:%M:%SZ')"
_COLUMNS = "id, name, state, settings, identity, confinement, planned, error, started_at, finished_at"
QUEUED, SETTLED = "tasks-queued", "tasks-settled"


class State(StrEnum):
    RUNNING = "running"
    PAUSED = "paused"
    FAILED = "failed"
    DONE = "done"
    CANCELLED = "cancelled"


@dataclass(frozen=True, slots=True)
class Session:
    id: int
    name: str
    state: State
    settings: str
    """The harvest's options as JSON, without credentials."""
    identity: str
    """A hash of the options that say what is harvested, as opposed to how fast."""
    confinement: str | None
    """None if the operator started it. Otherwise the one folder that it may read, or nothing for no folder."""
    planned: int
    """How many of its stages have been queued."""
    error: str
    started_at: str
    finished_at: str | None

    @property
    def finished(self) -> bool:
        """Its round is over. A watch's round may end as `failed`; any other failure leaves work to resume."""
        return self.finished_at is not None


@dataclass(frozen=True, slots=True)
class FailureRow:
    location: str
    host: str
    reason: str
    detail: str
    retriable: bool

    def __str__(self) -> str:
        return f"{self.location}: {self.reason}" + (f" ({self.detail})" if self.detail else "")


async def _select(db: Connection, clause: str, *values: object) -> list[Session]:
    rows = await db.execute_fetchall(f"SELECT {_COLUMNS} FROM sessions {clause}", values)
    return [Session(id, name, State(state), *rest) for id, name, state, *rest in rows]


async def newest_first(db: Connection, limit: int = -1, skipped: int = 0) -> list[Session]:
    return await _select(db, "ORDER BY started_at DESC, id DESC LIMIT ? OFFSET ?", limit, skipped)


async def unfinished(db: Connection) -> list[Session]:
    return await _select(db, "WHERE finished_at IS NULL ORDER BY started_at DESC, id DESC")


async def latest_with_work(db: Connection, *, failed: bool) -> Session | None:
    """The latest session that is unfinished or, with `failed`, that has failed tasks."""
    clause = """
        WHERE finished_at IS NULL
        OR (? AND EXISTS (SELECT 1 FROM failures WHERE session_id = sessions.id AND retriable))
        ORDER BY started_at DESC, id DESC LIMIT 1
    """
    return next(iter(await _select(db, clause, failed)), None)


async def named(db: Connection, name: str) -> Session | None:
    return next(iter(await _select(db, "WHERE name = ?", name)), None)


async def get(db: Connection, session_id: int) -> Session:
    return (await _select(db, "WHERE id = ?", session_id))[0]


async def start(db: Connection, name: str | None, settings: str, identity: str, confinement: str | None) -> Session:
    """Start from the beginning. A name that was used before starts a new round of that session."""
    ((session_id,),) = await db.execute_fetchall(
        f"""
        INSERT INTO sessions (name, state, settings, identity, confinement, started_at, after_arrival)
        VALUES (?, 'running', ?, ?, ?, {_NOW}, ({arrivals.LATEST}))
        ON CONFLICT (name) DO UPDATE SET state = 'running', settings = excluded.settings, identity = excluded.identity,
            confinement = excluded.confinement, started_at = excluded.started_at, finished_at = NULL,
            planned = 0, error = '', after_arrival = excluded.after_arrival
        RETURNING id
        """,
        (name or await _free_name(db), settings, identity, confinement),
    )
    for table in ("named_hosts", "counters", "failures"):
        await db.execute(f"DELETE FROM {table} WHERE session_id = ?", (session_id,))
    await count(db, session_id, {(QUEUED, ""): await queue.begin_round(db, session_id)})
    session = await get(db, session_id)
    await sources.begin_round(db, session.name)
    return session


async def _free_name(db: Connection) -> str:
    ((number,),) = await db.execute_fetchall("SELECT coalesce(max(id), 0) + 1 FROM sessions")
    while await named(db, f"harvest-{number}"):
        number += 1
    return f"harvest-{number}"


async def reopen(db: Connection, session_id: int, settings: str) -> Session:
    await db.execute(
        "UPDATE sessions SET state = 'running', settings = ?, error = '', finished_at = NULL WHERE id = ?",
        (settings, session_id),
    )
    return await get(db, session_id)


async def retry_failed(db: Connection, session_id: int) -> int:
    """Queue the failed tasks again. The later stages are planned anew, since what they find may call for more."""
    retried = await queue.requeue_failed(db, session_id)
    if retried:
        await db.execute("DELETE FROM failures WHERE session_id = ? AND retriable", (session_id,))
        await db.execute("DELETE FROM counters WHERE session_id = ? AND name = 'seeds-failed'", (session_id,))
        await db.execute("UPDATE sessions SET planned = min(planned, 1) WHERE id = ?", (session_id,))
        await count(db, session_id, {(SETTLED, ""): -retried})
    return retried


async def name_queued_hosts(db: Connection, session_id: int, *, after: int) -> None:
    """Record the hosts of the tasks that were queued since task `after` as named by the user."""
    await db.execute(
        "INSERT OR IGNORE INTO named_hosts SELECT session_id, lane FROM tasks WHERE id > ? AND +session_id = ?",
        (after, session_id),
    )


async def named_hosts(db: Connection, session_id: int) -> set[str]:
    return {
        host
        for (host,) in await db.execute_fetchall("SELECT host FROM named_hosts WHERE session_id = ?", (session_id,))
    }


async def mark_planned(db: Connection, session_id: int, stages: int) -> None:
    await db.execute("UPDATE sessions SET planned = ? WHERE id = ?", (stages, session_id))


async def suspend(db: Connection, session_id: int, state: State, error: str = "") -> None:
    await db.execute("UPDATE sessions SET state = ?, error = ? WHERE id = ?", (state, error, session_id))
    if state is State.FAILED:
        await rounds.record(db, session_id)


async def finish(db: Connection, session_id: int, state: State = State.DONE, error: str = "") -> None:
    """End a session and prune the queue.

    Failed tasks stay for `--retry-failed`. So does the seen-set of the last session to end, if it has any.
    """
    await queue.drop_waiting(db, session_id)
    await visits.settle(db, session_id)
    await db.execute(
        f"UPDATE sessions SET state = ?, error = ?, finished_at = {_NOW} WHERE id = ?", (state, error, session_id)
    )
    await rounds.record(db, session_id)
    await db.execute(
        """
        DELETE FROM tasks WHERE state = 'done' AND session_id IN (
            SELECT id FROM sessions WHERE finished_at IS NOT NULL
            AND NOT (id = ? AND EXISTS (SELECT 1 FROM failures WHERE session_id = sessions.id AND retriable))
        )
        """,
        (session_id,),
    )


async def mark_cancelled(db: Connection, name: str) -> None:
    """For a watch that is removed between two rounds."""
    await db.execute(
        "UPDATE sessions SET state = 'cancelled', error = '' WHERE name = ? AND finished_at IS NOT NULL", (name,)
    )


async def count(db: Connection, session_id: int, counts: Mapping[tuple[str, str], int]) -> None:
    await db.executemany(
        "INSERT INTO counters VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET amount = amount + excluded.amount",
        [(session_id, name, suffix, amount) for (name, suffix), amount in counts.items() if amount],
    )


async def counters(db: Connection, session_id: int) -> Counter[str]:
    rows = await db.execute_fetchall(
        "SELECT name, sum(amount) AS amount FROM counters WHERE session_id = ? GROUP BY name", (session_id,)
    )
    return Counter({row["name"]: row["amount"] for row in rows})


async def add_failures(db: Connection, session_id: int, failures: Iterable[FailureRow]) -> None:
    await db.executemany(
        "INSERT OR REPLACE INTO failures VALUES (?, ?, ?, ?, ?, ?)",
        [(session_id, row.location, row.host, row.reason, row.detail, row.retriable) for row in failures],
    )


async def failures(db: Connection, session_id: int, limit: int = -1) -> list[FailureRow]:
    rows = await db.execute_fetchall(
        "SELECT location, host, reason, detail, retriable FROM failures WHERE session_id = ? LIMIT ?",
        (session_id, limit),
    )
    return [FailureRow(*row) for row in rows]


async def has_progress(db: Connection, session_id: int) -> bool:
    done = await counters(db, session_id)
    return done["pages"] + done["indexed"] > 0


async def failure_count(db: Connection, session_id: int) -> int:
    ((total,),) = await db.execute_fetchall("SELECT count(*) FROM failures WHERE session_id = ?", (session_id,))
    return int(total)
