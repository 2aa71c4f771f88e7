"""The durable queue.

Taking a task writes nothing: it stays `pending` until its results commit, so a crash needs no recovery.
Every query that runs during a harvest walks an index and stops early, whatever the queue's length.
"""

import json
from collections.abc import Collection, Sequence

from aiosqlite import Connection

from storage.tasks import Task

RETRIED_DAYS = 7


async def add(db: Connection, session_id: int, tasks: Sequence[Task]) -> int:
    """Queue the tasks that the session has not seen, and count them. A waiting task may move up, never down."""
    if not tasks:
        return 0
    before = await last_id(db)
    await db.executemany(
        """
        INSERT INTO tasks (session_id, kind, key, lane, payload, priority, source_id) VALUES (?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET payload = excluded.payload, priority = excluded.priority
        WHERE state IN ('pending', 'deferred') AND excluded.priority < priority
        """,
        [
            (session_id, one.kind, one.key, one.lane, json.dumps(one.payload), one.priority, one.source_id)
            for one in tasks
        ],
    )
    return await last_id(db) - before


async def last_id(db: Connection) -> int:
    ((last,),) = await db.execute_fetchall("SELECT coalesce(max(id), 0) FROM tasks")
    return int(last)


async def lanes(db: Connection, session_id: int, limit: int, start: str = "") -> list[str]:
    """Lanes with pending tasks, by name from `start`. It hops through the index; DISTINCT would read it all."""
    rows = await db.execute_fetchall(
        """
        WITH RECURSIVE hop (lane) AS (
            SELECT min(lane) FROM tasks WHERE state = 'pending' AND session_id = :session AND lane >= :start
            UNION ALL
            SELECT (SELECT min(lane) FROM tasks WHERE state = 'pending' AND session_id = :session AND lane > hop.lane)
            FROM hop WHERE lane IS NOT NULL LIMIT :limit
        )
        SELECT lane FROM hop WHERE lane IS NOT NULL
        """,
        {"session": session_id, "limit": limit, "start": start},
    )
    return [lane for (lane,) in rows]


async def next_tasks(db: Connection, session_id: int, lane: str, *, held: Collection[int], limit: int) -> list[Task]:
    """The first pending tasks of a lane, less those that the caller already holds."""
    rows = await db.execute_fetchall(
        """
        SELECT kind, key, payload, priority, id, attempts, source_id FROM tasks
        WHERE state = 'pending' AND session_id = ? AND lane = ? AND id NOT IN (SELECT value FROM json_each(?))
        ORDER BY priority, id LIMIT ?
        """,
        (session_id, lane, json.dumps(list(held)), limit),
    )
    return [Task(kind, key, lane, json.loads(payload), *rest) for kind, key, payload, *rest in rows]


async def complete(db: Connection, ids: Sequence[int]) -> None:
    await db.execute(
        "UPDATE tasks SET state = 'done', payload = '{}' WHERE id IN (SELECT value FROM json_each(?))",
        (json.dumps(ids),),
    )


async def fail(db: Connection, task_id: int, *, carried: bool = False) -> None:
    """A task that is `carried` is tried again in the session's next round."""
    await db.execute(
        "UPDATE tasks SET state = 'failed', failing_since = iif(?, coalesce(failing_since, date()), NULL) WHERE id = ?",
        (carried, task_id),
    )


async def begin_round(db: Connection, session_id: int) -> int:
    """Empty the queue but for the tasks that are carried over, and count those."""
    await db.execute(
        """
        DELETE FROM tasks WHERE session_id = ? AND (
            state = 'failed' AND failing_since >= date('now', ?) AND source_id IN (SELECT id FROM sources)
        ) IS NOT true
        """,
        (session_id, f"-{RETRIED_DAYS} days"),
    )
    return await requeue_failed(db, session_id)


async def defer(db: Connection, task_id: int, until: float) -> None:
    await db.execute(
        "UPDATE tasks SET state = 'deferred', attempts = attempts + 1, not_before = ? WHERE id = ?", (until, task_id)
    )


async def advance(db: Connection, task_id: int, payload: str) -> None:
    """Record how far a long task has come. Progress forgives its failed tries."""
    await db.execute("UPDATE tasks SET payload = ?, attempts = 0 WHERE id = ?", (payload, task_id))


async def next_due(db: Connection, session_id: int) -> float | None:
    ((due,),) = await db.execute_fetchall(
        "SELECT min(not_before) FROM tasks WHERE state = 'deferred' AND session_id = ?", (session_id,)
    )
    return None if due is None else float(due)


async def wake(db: Connection, session_id: int, now: float) -> None:
    await db.execute(
        "UPDATE tasks SET state = 'pending' WHERE state = 'deferred' AND session_id = ? AND not_before <= ?",
        (session_id, now),
    )


async def requeue_failed(db: Connection, session_id: int) -> int:
    cursor = await db.execute(
        "UPDATE tasks SET state = 'pending', attempts = 0 WHERE state = 'failed' AND session_id = ?", (session_id,)
    )
    return cursor.rowcount


async def drop_waiting(db: Connection, session_id: int) -> int:
    cursor = await db.execute(
        "DELETE FROM tasks WHERE session_id = ? AND state IN ('pending', 'deferred')", (session_id,)
    )
    return cursor.rowcount
