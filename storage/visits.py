"""The URLs that were read: by a running crawl, and by earlier ones for conditional requests."""

from dataclasses import dataclass

from aiosqlite import Connection

KEPT_VISITS = 200_000
KEPT_DAYS = 90


@dataclass(frozen=True, slots=True)
class Visit:
    url: str
    purpose: str
    etag: str = ""
    last_modified: str = ""
    leads: bytes | None = None


async def add(db: Connection, *, session_id: int, lane: str, depth: int, visit: Visit) -> None:
    await db.execute(
        "INSERT OR REPLACE INTO crawled VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (session_id, lane, visit.url, depth, visit.purpose, visit.etag, visit.last_modified, visit.leads),
    )


async def extent(db: Connection, session_id: int, lane: str) -> tuple[int, int]:
    """How many of a host's URLs the session has read, and the depth of the deepest."""
    ((count, deepest),) = await db.execute_fetchall(
        "SELECT count(*), coalesce(max(depth), 0) FROM crawled WHERE session_id = ? AND lane = ?", (session_id, lane)
    )
    return count, deepest


async def leads_if_deeper(db: Connection, session_id: int, lane: str, url: str, depth: int) -> bytes | None:
    """The leads of a URL that the session has read at a greater depth than this one."""
    rows = await db.execute_fetchall(
        "SELECT leads FROM crawled WHERE session_id = ? AND lane = ? AND url = ? AND depth > ?",
        (session_id, lane, url, depth),
    )
    return next((leads for (leads,) in rows), None)


async def bring_up(db: Connection, *, session_id: int, lane: str, url: str, depth: int) -> None:
    await db.execute(
        "UPDATE crawled SET depth = min(depth, ?) WHERE session_id = ? AND lane = ? AND url = ?",
        (depth, session_id, lane, url),
    )


async def any_for(db: Connection, purpose: str) -> bool:
    return bool(await db.execute_fetchall("SELECT 1 FROM visits WHERE purpose = ? LIMIT 1", (purpose,)))


async def last(db: Connection, purpose: str, url: str) -> Visit | None:
    rows = await db.execute_fetchall(
        "SELECT etag, last_modified, leads FROM visits WHERE purpose = ? AND url = ?", (purpose, url)
    )
    return next((Visit(url, purpose, *row) for row in rows), None)


async def settle(db: Connection, session_id: int, *, kept: int = KEPT_VISITS) -> None:
    """When a session ends: keep what a revisit needs, then forget the oldest visits."""
    await db.execute(
        "DELETE FROM visits WHERE (purpose, url) IN (SELECT purpose, url FROM crawled WHERE session_id = ?)",
        (session_id,),
    )
    await db.execute(
        """
        INSERT INTO visits (purpose, url, etag, last_modified, leads, visited_at)
        SELECT purpose, url, etag, last_modified, leads, date() FROM crawled
        WHERE session_id = ? AND etag || last_modified != ''
        """,
        (session_id,),
    )
    await db.execute("DELETE FROM crawled WHERE session_id = ?", (session_id,))
    await db.execute("DELETE FROM visits WHERE visited_at < date('now', ?)", (f"-{KEPT_DAYS} days",))
    await db.execute(
        "DELETE FROM visits WHERE id <= (SELECT id FROM visits ORDER BY id DESC LIMIT 1 OFFSET ?)", (kept,)
    )
