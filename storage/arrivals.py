"""The order in which words became candidates, which tells what is new since a visit or a round."""

from aiosqlite import Connection

from storage.selection import MIN_SCORE

LATEST = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'arrivals'"


async def add(db: Connection, words: str) -> None:
    """`words` is a JSON list. Those that the filters keep for the first time get the next numbers."""
    await db.execute(
        """
        INSERT INTO arrivals (word, arrived_at) SELECT word, strftime('%Y-%m-%dT%H:%M:%SZ') FROM words w
        WHERE word IN (SELECT value FROM json_each(?)) AND reason = '' AND score >= ?
        AND NOT EXISTS (SELECT 1 FROM arrivals WHERE word = w.word)
        """,
        (words, MIN_SCORE),
    )


async def latest(db: Connection) -> int:
    ((number,),) = await db.execute_fetchall(LATEST)
    return int(number)
