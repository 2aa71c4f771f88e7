"""The findings as users read them: candidates, pairs, evidence, rejections and vocabulary."""

import json
from collections.abc import AsyncGenerator
from sqlite3 import Row
from typing import Any

from aiosqlite import Connection

from storage.selection import TRAITS, WHY_REJECTED, Selection

Rows = AsyncGenerator[dict[str, Any], None]

# A heading shows nothing of how a word is used, however close it stands to its base.
MOST_TELLING = "length(word_context) < 40, length(base_context) < 40, distance, fingerprint"
# The earliest copy of the sentence that a reviewer chose. Once its pages are forgotten, there is none.
_CHOSEN = """
    iif(json_extract(w.entry, '$.quotation') IS NULL, NULL, (
        SELECT {} FROM json_each(w.forms) f CROSS JOIN observations o ON o.form = f.value
        CROSS JOIN versions v ON v.id = version_id CROSS JOIN pages g ON g.id = v.page_id
        CROSS JOIN sentences s ON (s.page_id, s.id) = (v.page_id, sentence_id)
        WHERE sentence_id = CAST(json_extract(w.entry, '$.quotation') AS INTEGER) ORDER BY precedence LIMIT 1
    ))
"""
CONTEXT = f"coalesce({_CHOSEN.format('s.text')}, w.context)"
CONTEXT_URL = f"coalesce({_CHOSEN.format('g.url')}, w.url)"
_LEXEME = f"""
    {", ".join(f"{value} AS {name}" for name, value in TRAITS.items())},
    coalesce(json_extract(w.entry, '$.lemma'), word) AS lemma, coalesce(json_extract(w.entry, '$.note'), '') AS note
"""
_BASE = """coalesce((SELECT min(base) FROM pairs p WHERE p.word = w.word AND p.review = 'accepted'), base_lemma)"""
CANDIDATE = f"""
    word, suffix, score, occurrences, pages, sites, first_seen, {CONTEXT} AS context, {CONTEXT_URL} AS url,
    review, review_reason, forms, {_BASE} AS base, last_seen, dated, {_LEXEME}
"""
_FORMATION = """json_extract(verdict, '$.formations."' || p.base || '"[{}]')"""
PAIR = f"""
    word, base, p.score, p.pages, p.review, p.review_reason, suffix, {TRAITS["pos"]} AS pos,
    {TRAITS["novelty"]} AS novelty, {_FORMATION.format(0)} AS base_pos,
    coalesce(json_extract(entry, '$.process'), {_FORMATION.format(1)}) AS process,
    coalesce(json_extract(entry, '$.affix'), {_FORMATION.format(2)}) AS affix,
    coalesce(json_extract(entry, '$.lemma'), word) AS lemma
"""
SENTENCE_DATE = """(
    SELECT min(nullif(coalesce(o.published, v.published), ''))
    FROM versions v CROSS JOIN json_each(w.forms) f
    CROSS JOIN observations o ON o.form = f.value AND o.version_id = v.id
    CROSS JOIN sentences s ON s.page_id = v.page_id AND s.id = o.sentence_id
    WHERE v.page_id = {page} AND s.text = {text}
)"""
"""The date of the block in which a page has a sentence of `words w`."""
EVIDENCE_DATE = SENTENCE_DATE.format(page="e.page_id", text="e.word_context")
EVIDENCE_DATING = f"{EVIDENCE_DATE} AS published, {EVIDENCE_DATE} IS NOT NULL AS dated"
EVIDENCE = f"word, base, base_form, pages.url, word_context, base_context, e.fetched_at, p.score, {EVIDENCE_DATING}"
REJECTION = f"""
    word, {WHY_REJECTED} AS reason, occurrences + rejected AS occurrences, context,
    iif(review = 'rejected', review_reason, detail) AS detail, score, url
"""


def as_dict(row: Row) -> dict[str, Any]:
    """With the forms and the truth value that SQLite keeps as text and as a number."""
    found = dict(row)
    if "forms" in found:
        found["forms"] = tuple(json.loads(found["forms"]))
    if "dated" in found:
        found["dated"] = bool(found["dated"])
    return found


async def _rows(db: Connection, query: str, selection: Selection) -> Rows:
    async with db.execute(query, selection.parameters) as cursor:
        async for row in cursor:
            yield as_dict(row)


def candidates(db: Connection, selection: Selection) -> Rows:
    query = f"SELECT {CANDIDATE} FROM words w WHERE {selection.where()} ORDER BY {selection.rank()} DESC, word"
    return _rows(db, query, selection)


def pairs(db: Connection, selection: Selection) -> Rows:
    query = f"""
        SELECT {PAIR} FROM pairs p JOIN words w USING (word)
        WHERE {selection.where(pairs=True)} ORDER BY {selection.rank(pairs=True)} DESC, word, base
    """
    return _rows(db, query, selection)


def evidence(db: Connection, selection: Selection) -> Rows:
    query = f"""
        SELECT {EVIDENCE}
        FROM pairs p JOIN words w USING (word) JOIN evidence e USING (word, base) JOIN pages ON pages.id = page_id
        WHERE {selection.where(pairs=True)} AND word_context IS NOT NULL
        ORDER BY {selection.rank(pairs=True)} DESC, word, base, distance, fingerprint
    """
    return _rows(db, query, selection)


def rejections(db: Connection, selection: Selection) -> Rows:
    query = (
        f"SELECT {REJECTION} FROM words w WHERE {selection.where(rejected=True)} ORDER BY {selection.rank()} DESC, word"
    )
    return _rows(db, query, selection)


def vocabulary(db: Connection, selection: Selection) -> Rows:
    """Every word of the harvested pages, with the number of distinct pages that hold it."""
    return _rows(db, "SELECT word, pages AS count FROM vocabulary ORDER BY pages DESC, word", selection)


async def totals(db: Connection, selection: Selection) -> tuple[int, int]:
    """How many candidates and how many pairs are selected."""
    ((words, links),) = await db.execute_fetchall(
        f"""
        SELECT (SELECT count(*) FROM words w WHERE {selection.where()}),
            (SELECT count(*) FROM pairs p JOIN words w USING (word) WHERE {selection.where(pairs=True)})
        """,
        selection.parameters,
    )
    return words, links
