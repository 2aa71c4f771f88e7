"""The reports a page at a time. A page starts from the last row of the one before, so that none costs more."""

import json
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from aiosqlite import Connection

from storage import reports
from storage.selection import MIN_SCORE, WORDS_OF_SESSION, WORDS_OF_SITE, Selection, Sort

COUNTED = 1000
"""The rows that are left are counted up to this many."""
_FEW = 5000

_KEYS = """(
    SELECT key AS place, json_extract(value, '$[0]') AS word, json_extract(value, '$[1]') AS key_base,
        json_extract(value, '$[2]') AS key_fingerprint
    FROM json_each(:keys)
) CROSS JOIN words w USING (word)"""
_CHOSEN_WORDS = f"FROM {_KEYS} ORDER BY place"
_CHOSEN_PAIRS = f"{_KEYS} CROSS JOIN pairs p USING (word)"
_WORDS = "words w INDEXED BY words_ranked"
_PAIRS = "pairs p CROSS JOIN words w USING (word)"


class Position(NamedTuple):
    """A row's place in the ranking. The default comes before every row."""

    rank: float = math.inf
    word: str = ""
    base: str = ""
    fingerprint: int = 0


@dataclass(frozen=True, slots=True)
class Listing:
    rows: list[dict[str, Any]]
    next: Position | None
    left: int
    """Rows from the start of this page to the end, or more than `COUNTED`."""


async def candidates(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    ranking = f"{await _words(db, selection, selection.where())} ORDER BY rank DESC, word"
    if selection.sort is Sort.FOUND and selection.min_score >= MIN_SCORE and selection.review != "rejected":
        # The latest arrivals are met first, so nothing is sorted. A word that a reviewer rescued has not arrived.
        ranking = f"""
            SELECT a.id AS rank, w.word FROM arrivals a CROSS JOIN words w ON w.word = a.word
            WHERE {selection.where()} AND a.id < :at_rank
            UNION ALL SELECT 0, word FROM {_WORDS} WHERE review = 'accepted' AND {selection.where()}
            AND word NOT IN (SELECT word FROM arrivals) AND (0 < :at_rank OR word > :at_word) ORDER BY 1 DESC, 2
        """
    return await _page(db, ranking, f"SELECT {reports.CANDIDATE} {_CHOSEN_WORDS}", selection, after, limit)


async def rejections(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    ranking = await _words(db, selection, selection.where(rejected=True))
    if selection.sort is Sort.SCORE:
        # Each half has its index, so that neither walks past the candidates.
        ranking = f"""
            {ranking.replace(_WORDS, "words w")} AND score >= :min_score AND (reason != '' OR review = 'rejected')
            UNION ALL {ranking} AND score < :min_score
        """
    details = f"SELECT {reports.REJECTION}, review, review_reason {_CHOSEN_WORDS}"
    return await _page(db, f"{ranking} ORDER BY rank DESC, word", details, selection, after, limit)


async def _words(db: Connection, selection: Selection, where: str) -> str:
    shortcut = await _shortcut(db, selection)
    return f"""
        SELECT {selection.rank()} AS rank, word FROM {"words w" if shortcut else _WORDS}
        WHERE {where} {shortcut} AND rank <= :at_rank AND (rank < :at_rank OR word > :at_word)
    """


async def pairs(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    ranking = f"""
        SELECT {selection.rank(pairs=True)} AS rank, word, base FROM {_PAIRS}
        WHERE rank <= :at_rank AND (rank < :at_rank OR (word, base) > (:at_word, :at_base))
        AND {selection.where(pairs=True)} {await _shortcut(db, selection)} ORDER BY rank DESC, word, base
    """
    details = f"SELECT {reports.PAIR} FROM {_CHOSEN_PAIRS} WHERE base = key_base ORDER BY place"
    return await _page(db, ranking, details, selection, after, limit)


async def evidence(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    ranking = f"""
        SELECT {selection.rank(pairs=True)} AS rank, word, base, fingerprint
        FROM {_PAIRS} CROSS JOIN evidence e USING (word, base) WHERE rank <= :at_rank
        AND (rank < :at_rank OR (word, base, fingerprint) > (:at_word, :at_base, :at_fingerprint))
        AND {selection.where(pairs=True)} AND word_context IS NOT NULL {await _shortcut(db, selection)}
        ORDER BY rank DESC, word, base, fingerprint
    """
    details = f"""
        SELECT {reports.EVIDENCE} FROM {_CHOSEN_PAIRS} CROSS JOIN evidence e USING (word, base)
        JOIN pages ON pages.id = page_id WHERE (base, fingerprint) = (key_base, key_fingerprint) ORDER BY place
    """
    return await _page(db, ranking, details, selection, after, limit)


async def _shortcut(db: Connection, selection: Selection) -> str:
    """Sorting the few words of a small site or session is quicker than walking down the ranking to meet them."""
    for wanted, words in [(selection.site, WORDS_OF_SITE), (selection.session, WORDS_OF_SESSION)]:
        if wanted and not await db.execute_fetchall(f"{words} LIMIT 1 OFFSET {_FEW}", selection.parameters):
            return f"AND word IN ({words})"
    return ""


async def _page(
    db: Connection, ranking: str, details: str, selection: Selection, after: Position, limit: int
) -> Listing:
    def starting(position: Position) -> dict[str, Any]:
        return selection.parameters | {f"at_{name}": value for name, value in position._asdict().items()}

    shown = [Position(*row) for row in await db.execute_fetchall(f"{ranking} LIMIT {limit}", starting(after))]
    more = 0
    if len(shown) == limit:
        # Counted in SQL: each row that Python fetches waits for the interpreter's lock, which a harvest keeps busy.
        ((more,),) = await db.execute_fetchall(f"SELECT count(*) FROM ({ranking} LIMIT {COUNTED})", starting(shown[-1]))
    rows = await db.execute_fetchall(details, {"keys": json.dumps([position[1:] for position in shown])})
    return Listing([reports.as_dict(row) for row in rows], shown[-1] if more else None, len(shown) + more)
