"""How the rounds of each session ended."""

from typing import Any

from aiosqlite import Connection

from storage.arrivals import LATEST

_ENDED = f"""
    SELECT id AS session_id, state, error, started_at, strftime('%Y-%m-%dT%H:%M:%SZ') AS finished_at,
        (SELECT coalesce(sum(amount), 0) FROM counters WHERE session_id = s.id AND name = 'pages') AS pages,
        (SELECT count(*) FROM failures WHERE session_id = s.id) AS failures,
        (
            SELECT count(*) FROM arrivals a CROSS JOIN session_words USING (word)
            WHERE a.id > after_arrival AND session_id = s.id
        ) AS new_words,
        after_arrival, ({LATEST}) AS last_arrival
    FROM sessions s WHERE id = ?
"""


async def record(db: Connection, session_id: int) -> None:
    """A round that found no word, and ended as the one before did, adds no row: a watch may run for years."""
    (ended,) = map(dict, await db.execute_fetchall(_ENDED, (session_id,)))
    merged = await db.execute(
        """
        UPDATE rounds SET repeats = repeats + 1, finished_at = :finished_at, pages = pages + :pages,
            failures = failures + :failures
        WHERE id = (SELECT max(id) FROM rounds WHERE session_id = :session_id)
        AND (state, error, new_words, :new_words) = (:state, :error, 0, 0)
        """,
        ended,
    )
    if not merged.rowcount:
        await db.execute(f"INSERT INTO rounds (repeats, {', '.join(ended)}) VALUES (1, :{', :'.join(ended)})", ended)


async def newest_first(db: Connection, session: str, limit: int, before: int | None = None) -> list[dict[str, Any]]:
    rows = await db.execute_fetchall(
        """
        SELECT id, state, nullif(error, '') AS error, started_at, finished_at, repeats, pages, failures, new_words,
            after_arrival, last_arrival
        FROM rounds WHERE session_id = (SELECT id FROM sessions WHERE name = ?1) AND (?2 IS NULL OR id < ?2)
        ORDER BY id DESC LIMIT ?3
        """,
        (session, before, limit),
    )
    return list(map(dict, rows))


async def failing(db: Connection) -> set[str]:
    """The watches whose latest round failed."""
    rows = await db.execute_fetchall(
        """
        SELECT name FROM watches JOIN sessions s USING (name)
        WHERE (SELECT state FROM rounds WHERE session_id = s.id ORDER BY id DESC LIMIT 1) = 'failed'
        """
    )
    return {name for (name,) in rows}
