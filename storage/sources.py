"""How each source of a watch fares."""

import json
from collections.abc import Collection, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from aiosqlite import Connection

from storage.selection import KEPT_WORD, MIN_SCORE

_NOW = "strftime('%Y-%m-%dT%H:%M:%SZ')"


class Kind(IntEnum):
    """What a source has proved to be. The numbers are stored, and a source's never goes down."""

    UNREAD = 0
    PAGES = 1
    SITE = 2
    """A page that announces a feed."""
    FEED = 3
    """Or a sitemap."""


class News(NamedTuple):
    """What one task says of its source."""

    source_id: int
    kind: Kind
    """`UNREAD` unless the task proves that the source is alive."""
    pages: int
    problem: str
    forms: Collection[str]


async def keep(db: Connection, watch: str, sources: Sequence[str]) -> None:
    """Make these the sources of a watch. Those that it already had keep their record."""
    given = {"watch": watch, "sources": json.dumps(sources)}
    await db.execute(
        "DELETE FROM sources WHERE watch = :watch AND source NOT IN (SELECT value FROM json_each(:sources))", given
    )
    await db.execute(
        """
        INSERT INTO sources (watch, source) SELECT DISTINCT :watch, value FROM json_each(:sources)
        WHERE value NOT IN (SELECT source FROM sources WHERE watch = :watch)
        """,
        given,
    )


async def of_watch(db: Connection, watch: str) -> dict[str, tuple[int, Kind]]:
    rows = await db.execute_fetchall("SELECT source, id, kind FROM sources WHERE watch = ?", (watch,))
    return {source: (number, Kind(kind)) for source, number, kind in rows}


async def begin_round(db: Connection, watch: str) -> None:
    await db.execute("UPDATE sources SET pages = 0, was_read = 0, problem = '' WHERE watch = ?", (watch,))


async def add(db: Connection, session_id: int, news: Sequence[News]) -> None:
    """Call it once the tasks' facts are stored."""
    await db.executemany(
        """
        UPDATE sources SET kind = max(kind, ?2), was_read = was_read OR ?2, pages = pages + ?3,
            problem = iif(problem = '', ?4, problem)
        WHERE id = ?1
        """,
        [one[:4] for one in news],
    )
    await db.executemany(
        """
        UPDATE forms SET source_id = ? WHERE form IN (SELECT value FROM json_each(?)) AND +source_id IS NULL
        AND found_at >= (SELECT started_at FROM sessions WHERE id = ?)
        """,
        [(one.source_id, json.dumps(list(one.forms)), session_id) for one in news if one.forms],
    )


async def end_round(db: Connection, watch: str) -> tuple[bool, list[str]]:
    """Says whether a source was read, and what went wrong with each that failed."""
    read = await db.execute_fetchall(
        f"UPDATE sources SET last_success = {_NOW}, failures = 0 WHERE watch = ? AND was_read RETURNING id", (watch,)
    )
    # One with neither a reading nor a problem was not reached, as when the page budget ran out.
    failed = await db.execute_fetchall(
        f"""
        UPDATE sources SET last_failure = {_NOW}, failures = failures + 1, error = problem
        WHERE watch = ? AND NOT was_read AND problem != '' RETURNING source, error
        """,
        (watch,),
    )
    return bool(read), sorted(f"{source}: {error}" for source, error in failed)


async def described(db: Connection, watch: str) -> list[dict[str, Any]]:
    """`candidates` counts those that the source was the first to give."""
    rows = await db.execute_fetchall(
        f"""
        SELECT source, kind, last_success, last_failure, failures, iif(failures, error, NULL) AS error, pages, (
            SELECT count(DISTINCT word) FROM forms CROSS JOIN words w USING (word)
            WHERE source_id = sources.id AND {KEPT_WORD}
        ) AS candidates
        FROM sources WHERE watch = :watch ORDER BY failures DESC, id
        """,
        {"watch": watch, "min_score": MIN_SCORE},
    )
    return [dict(row) | {"kind": Kind(row["kind"]).name.lower()} for row in rows]


async def failing(db: Connection) -> dict[str, int]:
    """For each watch that is not paused, how many of its sources failed when last tried."""
    rows = await db.execute_fetchall(
        "SELECT watch, count(*) FROM sources JOIN watches ON name = watch WHERE failures AND NOT paused GROUP BY watch"
    )
    return {row[0]: row[1] for row in rows}
