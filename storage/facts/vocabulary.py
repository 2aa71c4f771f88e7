"""The words of all scanned pages, with their tokens and the number of distinct texts that hold each."""

import asyncio
import json

from aiosqlite import Connection

from storage.facts.batch import PAGE, Batch, summed


async def add(db: Connection, batch: Batch) -> None:
    rows = await db.execute_fetchall(
        "INSERT OR IGNORE INTO texts SELECT value FROM json_each(?) RETURNING digest", (json.dumps(list(batch.texts)),)
    )
    new = {digest for (digest,) in rows}
    old = batch.texts.keys() - new
    if batch.vocabulary and len(old) < len(new):
        await _add(db, batch.vocabulary, 1)
        digests, sign = old, -1
    else:
        digests, sign = new, 1
    if digests:
        await _add(db, await asyncio.to_thread(summed, [batch.texts[digest] for digest in digests]), sign)


async def _add(db: Connection, sums: str, sign: int) -> None:
    await db.execute(
        f"""
        INSERT INTO vocabulary SELECT key, ?2 * (value / {PAGE}), ?2 * (value % {PAGE}) FROM json_each(?1) WHERE true
        ON CONFLICT DO UPDATE SET pages = pages + excluded.pages, tokens = tokens + excluded.tokens
        """,
        (sums, sign),
    )
