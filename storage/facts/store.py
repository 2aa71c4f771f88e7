"""Add what scans found."""

from collections.abc import Sequence

from aiosqlite import Connection

from storage.facts import vocabulary
from storage.facts.batch import Batch, Version, batch_of
from storage.facts.records import OBSERVER, Findings

# What is kept when a fact comes again. None depends on which came first.
FULLEST_COUNT = """
    ON CONFLICT DO UPDATE SET tokens = excluded.tokens, digest = excluded.digest
    WHERE (excluded.tokens, excluded.digest) > (tokens, digest)
"""
EARLIEST_PAGE = """
    ON CONFLICT DO UPDATE SET site = min(site, excluded.site), fetched_at = min(fetched_at, excluded.fetched_at),
        published = coalesce(min(published, excluded.published), published, excluded.published)
"""
EARLIEST_VERSION = "ON CONFLICT DO UPDATE SET fetched_at = min(fetched_at, excluded.fetched_at)"


async def add(db: Connection, session_id: int, pages: Sequence[Findings]) -> None:
    if pages:
        await add_batch(db, session_id, batch_of(pages))


async def add_batch(db: Connection, session_id: int, batch: Batch) -> None:
    """The forms that the pages hold become pending, for the judge."""
    await vocabulary.add(db, batch)
    columns = ", ".join(f"json_extract(value, '$[{place}]')" for place in range(5))
    await db.execute(
        f"INSERT INTO token_counts SELECT {columns} FROM json_each(?) WHERE true {FULLEST_COUNT}", (batch.token_counts,)
    )
    if batch.versions:
        await _add_facts(db, await _new_versions(db, batch.versions))
        await _mark_forms(db, session_id, batch.forms)


async def _new_versions(db: Connection, versions: Sequence[Version]) -> list[tuple[int, int, Version]]:
    """Record the pages and their versions. Returns each new version with its page's id and its own."""
    await db.executemany(
        f"INSERT INTO pages (url, site, fetched_at, published) VALUES (?, ?, ?, ?) {EARLIEST_PAGE}",
        [one[:4] for one in versions],
    )
    ((last,),) = await db.execute_fetchall("SELECT coalesce(max(id), 0) FROM versions")
    await db.executemany(
        f"""
        INSERT INTO versions (page_id, digest, observer, fetched_at, published)
        SELECT id, ?2, {OBSERVER}, ?3, ?4 FROM pages WHERE url = ?1 {EARLIEST_VERSION}
        """,
        [(one.url, one.digest, one.fetched_at, one.published) for one in versions],
    )
    rows = await db.execute_fetchall(
        "SELECT page_id, v.id, url, digest FROM versions v JOIN pages p ON p.id = page_id WHERE v.id > ?", (last,)
    )
    by_key = {(one.url, one.digest): one for one in versions}
    return [(page_id, version_id, by_key[url, digest]) for page_id, version_id, url, digest in rows]


async def _add_facts(db: Connection, versions: Sequence[tuple[int, int, Version]]) -> None:
    await db.executemany(
        "INSERT OR IGNORE INTO observations VALUES (?2, ?1, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
        [(version_id, *row) for _, version_id, one in versions for row in one.observations],
    )
    await db.executemany(
        "INSERT OR IGNORE INTO cooccurrences VALUES (?2, ?1, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
        [(version_id, *row) for _, version_id, one in versions for row in one.cooccurrences],
    )
    await db.executemany(
        "INSERT OR IGNORE INTO sentences VALUES (?, ?, ?)",
        [(page_id, *row) for page_id, _, one in versions for row in one.sentences],
    )


async def _mark_forms(db: Connection, session_id: int, met: str) -> None:
    """Also for a version that was known: it may have come with an earlier date, or from another session."""
    await db.execute(
        """
        INSERT INTO forms (form, found_at, observed, pending)
        SELECT key, strftime('%Y-%m-%dT%H:%M:%SZ'), value, value FROM json_each(?) WHERE true
        ON CONFLICT DO UPDATE SET observed = observed + excluded.observed, pending = pending + excluded.pending
        """,
        (met,),
    )
    await db.execute("INSERT OR IGNORE INTO session_forms SELECT key, ? FROM json_each(?)", (session_id, met))
