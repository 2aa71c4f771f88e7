"""The words of all scanned pages, with the number of distinct texts that hold each."""

import json
from collections.abc import Sequence

from aiosqlite import Connection

from storage.records import Findings


async def admit(db: Connection, batch: Sequence[Findings]) -> list[str]:
    """Record these texts as counted, and return the vocabularies of those that were not yet."""
    by_digest = {page.digest: page.vocabulary for page in batch if page.vocabulary}
    if not by_digest:
        return []
    new = await db.execute_fetchall(
        "INSERT OR IGNORE INTO texts SELECT value FROM json_each(?) RETURNING digest", (json.dumps(list(by_digest)),)
    )
    return [by_digest[digest] for (digest,) in new]


async def add(db: Connection, counts: str) -> None:
    """`counts` is a JSON object: executemany would take the interpreter's lock back for every word."""
    await db.execute(
        """
        INSERT INTO vocabulary SELECT key, value FROM json_each(?) WHERE true
        ON CONFLICT DO UPDATE SET pages = pages + excluded.pages
        """,
        (counts,),
    )
