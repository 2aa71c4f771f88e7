"""The words of all scanned pages, with their tokens and the number of distinct texts that hold each."""

import asyncio
import json
from collections.abc import Sequence

from aiosqlite import Connection

from storage.facts.records import Findings, Vocabulary

_PAGE = 1 << 32
"""A word's two counts are summed as one number: its pages times this, plus its tokens."""


async def add(db: Connection, batch: Sequence[Findings]) -> None:
    by_digest = {page.digest: page.vocabulary for page in batch if page.vocabulary}
    new = await db.execute_fetchall(
        "INSERT OR IGNORE INTO texts SELECT value FROM json_each(?) RETURNING digest", (json.dumps(list(by_digest)),)
    )
    if not new:
        return
    # As JSON, since executemany would take the interpreter's lock back for every word.
    await db.execute(
        f"""
        INSERT INTO vocabulary SELECT key, value / {_PAGE}, value % {_PAGE} FROM json_each(?) WHERE true
        ON CONFLICT DO UPDATE SET pages = pages + excluded.pages, tokens = tokens + excluded.tokens
        """,
        (await asyncio.to_thread(_summed, [by_digest[digest] for (digest,) in new]),),
    )


def _summed(vocabularies: Sequence[Vocabulary]) -> str:
    sums: dict[str, int] = {}
    so_far = sums.get
    for words, counts in vocabularies:
        for word, count in zip(words.split(), counts, strict=True):
            sums[word] = so_far(word, 0) + count + _PAGE
    return json.dumps(sums, ensure_ascii=False)
