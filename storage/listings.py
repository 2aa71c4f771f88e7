"""The reports a page at a time. A page starts from the last row of the one before, so that none costs more."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from aiosqlite import Connection

from storage import reports
from storage.reports import Selection

COUNTED = 1000
"""The rows that are left are counted up to this many."""
_FEW = 5000

_KEYS = "(SELECT json_extract(value, '$[0]'), json_extract(value, '$[1]') FROM json_each(:keys))"
_KEY_WORDS = "(SELECT json_extract(value, '$[0]') FROM json_each(:keys))"
_CHOSEN_WORDS = f"FROM words w WHERE word IN {_KEY_WORDS} ORDER BY +w.score DESC, word"
_LATER_WORD = "(score < :at_score OR word > :at_word)"
_PAIRS = "pairs p CROSS JOIN words w USING (word)"


class Position(NamedTuple):
    """A row's place in the ranking. The default comes before every row."""

    score: float = 2.0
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
    ranking = f"""
        SELECT score, word FROM words w WHERE score <= :at_score AND {_LATER_WORD}
        AND {selection.where()} {await _shortcut(db, selection)} ORDER BY score DESC, word
    """
    return await _page(db, ranking, f"SELECT {reports.CANDIDATE} {_CHOSEN_WORDS}", selection, after, limit)


async def rejections(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    where = f"{_LATER_WORD} AND {selection.where(rejected=True)} {await _shortcut(db, selection)}"
    # Each half has its index, so that neither walks past the candidates.
    ranking = f"""
        SELECT score, word FROM words w WHERE score BETWEEN :min_score AND :at_score
            AND (reason != '' OR review = 'rejected') AND {where}
        UNION ALL
        SELECT score, word FROM words w WHERE score <= min(:at_score, :min_score) AND score != :min_score AND {where}
        ORDER BY score DESC, word
    """
    details = f"SELECT {reports.REJECTION}, review, review_reason {_CHOSEN_WORDS}"
    return await _page(db, ranking, details, selection, after, limit)


async def pairs(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    ranking = f"""
        SELECT p.score, word, base FROM {_PAIRS}
        WHERE p.score <= :at_score AND (p.score < :at_score OR (word, base) > (:at_word, :at_base))
        AND {selection.where(pairs=True)} {await _shortcut(db, selection)} ORDER BY p.score DESC, word, base
    """
    details = f"SELECT {reports.PAIR} FROM {_PAIRS} WHERE (word, base) IN {_KEYS} ORDER BY +p.score DESC, word, base"
    return await _page(db, ranking, details, selection, after, limit)


async def evidence(db: Connection, selection: Selection, after: Position, limit: int) -> Listing:
    source = f"{_PAIRS} CROSS JOIN evidence e USING (word, base)"
    ranking = f"""
        SELECT p.score, word, base, fingerprint FROM {source} WHERE p.score <= :at_score
        AND (p.score < :at_score OR (word, base, fingerprint) > (:at_word, :at_base, :at_fingerprint))
        AND {selection.where(pairs=True)} AND word_context IS NOT NULL {await _shortcut(db, selection)}
        ORDER BY p.score DESC, word, base, fingerprint
    """
    details = f"""
        SELECT {reports.EVIDENCE} FROM json_each(:keys) k CROSS JOIN {source} JOIN pages ON pages.id = page_id
        WHERE (word, base) = (json_extract(value, '$[0]'), json_extract(value, '$[1]'))
        AND fingerprint = json_extract(value, '$[2]') ORDER BY k.key
    """
    return await _page(db, ranking, details, selection, after, limit)


async def _shortcut(db: Connection, selection: Selection) -> str:
    """Sorting the few words of a small site or session is quicker than walking down the ranking to meet them."""
    for wanted, words in [(selection.site, reports.WORDS_OF_SITE), (selection.session, reports.WORDS_OF_SESSION)]:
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


async def quotations(db: Connection, items: list[tuple[str, str | None]]) -> list[dict[str, Any]]:
    """What a reviewer reads for each (word, base): the best evidence, or else the word's own context.

    Without a base, the word's best pair is taken.
    """
    rows = await db.execute_fetchall(
        f"""
        WITH item AS (
            SELECT key, json_extract(value, '$[0]') AS word, coalesce(json_extract(value, '$[1]'), (
                SELECT base FROM {_PAIRS} WHERE word = json_extract(value, '$[0]') AND {reports.KEPT_PAIR}
                ORDER BY p.review = 'accepted' DESC, p.score DESC, base LIMIT 1
            )) AS base FROM json_each(:items)
        )
        SELECT item.base, nullif(base_lemma, '') AS predicted, base_form, base_context,
            coalesce(word_context, context) AS word_context, coalesce(pages.url, w.url) AS url,
            coalesce(pages.site, (SELECT site FROM pages WHERE url = w.url)) AS site
        FROM item CROSS JOIN words w USING (word)
        LEFT JOIN evidence e ON (e.word, e.base) = (item.word, item.base) AND e.fingerprint = (
            SELECT fingerprint FROM evidence WHERE word = item.word AND base = item.base AND word_context IS NOT NULL
            ORDER BY {reports.MOST_TELLING} LIMIT 1
        )
        LEFT JOIN pages ON pages.id = e.page_id ORDER BY item.key
        """,
        {"items": json.dumps(items), "min_score": reports.MIN_SCORE},
    )
    return [dict(row) for row in rows]
