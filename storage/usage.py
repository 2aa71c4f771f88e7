"""How often words are used: in all, and in dated text by month and by site."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from aiosqlite import Connection

from storage.selection import KEPT_WORD, MIN_SCORE, TRAITS


class Uses(NamedTuple):
    word: str
    month: str
    site: str
    occurrences: int
    pages: int


async def tokens(db: Connection) -> dict[tuple[str, str], int]:
    """By month and site. A text that stands at several addresses counts once, as its sentences do."""
    rows = await db.execute_fetchall(
        """
        SELECT month, site, sum(tokens) FROM (
            SELECT month, min(site) AS site, max(tokens) AS tokens FROM token_counts WHERE month != ''
            GROUP BY digest, month
        ) GROUP BY month, site HAVING sum(tokens) > 0
        """
    )
    return {(month, site): total for month, site, total in rows}


async def uses(db: Connection, words: Sequence[str], least: int) -> list[Uses]:
    """Those of the given words, or else of the candidates that stand on at least so many pages."""
    chosen = "word IN (SELECT value FROM json_each(:words))" if words else f"{KEPT_WORD} AND w.pages >= :least"
    rows = await db.execute_fetchall(
        f"""
        SELECT word, substr(seen_at, 1, 7), site, count(*), count(DISTINCT page_id)
        FROM words w CROSS JOIN judged_occurrences o USING (word) JOIN pages ON pages.id = page_id
        WHERE {chosen} AND o.reason = '' AND o.dated GROUP BY 1, 2, 3
        """,
        {"words": json.dumps(words), "least": least, "min_score": MIN_SCORE},
    )
    return list(map(Uses._make, rows))


async def sentences(db: Connection, word: str, period: str, limit: int) -> list[tuple[str, int]]:
    """A sample of the word's sentences in a period, each with the place of the word in it."""
    rows = await db.execute_fetchall(
        """
        WITH sample AS MATERIALIZED (
            SELECT page_id, fingerprint FROM judged_occurrences
            WHERE word = :word AND reason = '' AND dated AND substr(seen_at, 1, length(:period)) = :period LIMIT :limit
        )
        SELECT text, start FROM sample CROSS JOIN versions v USING (page_id)
        CROSS JOIN json_each((SELECT forms FROM words WHERE word = :word)) f
        CROSS JOIN observations o ON (o.form, version_id, o.fingerprint) = (f.value, v.id, sample.fingerprint)
        CROSS JOIN sentences s ON (s.page_id, s.id) = (v.page_id, sentence_id) GROUP BY o.fingerprint
        """,
        {"word": word, "period": period, "limit": limit},
    )
    return [(text, start) for text, start in rows]


async def frequencies(db: Connection) -> dict[str, int]:
    """The tokens of each lower-case word of the pages' prose."""
    return {row["word"]: row["tokens"] for row in await db.execute_fetchall("SELECT word, tokens FROM vocabulary")}


async def affixed(db: Connection) -> list[tuple[str, str, int]]:
    """The candidates that have an affix, with it and their occurrences."""
    query = f"SELECT word, {TRAITS['affix']} AS own, occurrences FROM words w WHERE {KEPT_WORD} AND own != ''"
    return [(word, affix, count) for word, affix, count in await db.execute_fetchall(query, {"min_score": MIN_SCORE})]
