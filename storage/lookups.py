"""What the verdicts say of one word, and the few lists that a harvest asks for."""

import json
from collections.abc import AsyncIterator, Sequence
from typing import Any

from aiosqlite import Connection

from storage.reports import CANDIDATE, EVIDENCE_DATING, MOST_TELLING, as_dict
from storage.selection import KEPT_PAIR, KEPT_WORD, LISTED, MIN_SCORE, WHY_REJECTED


async def unconfirmed(db: Connection, session_id: int) -> AsyncIterator[dict[str, Any]]:
    """The session's candidates that have no pair yet."""
    last = ""
    # In slices: a cursor left open would keep the write-ahead log from being recycled.
    while rows := list(
        await db.execute_fetchall(
            f"""
            SELECT word, suffix, score, forms, base_lemma AS base FROM session_words JOIN words w USING (word)
            WHERE session_id = :session AND word > :last AND {KEPT_WORD}
            AND NOT EXISTS (SELECT 1 FROM pairs p WHERE p.word = w.word AND {KEPT_PAIR})
            ORDER BY word LIMIT 1000
            """,
            {"session": session_id, "last": last, "min_score": MIN_SCORE},
        )
    ):
        last = rows[-1]["word"]
        for row in rows:
            yield as_dict(row)


async def is_candidate(db: Connection, word: str) -> bool:
    query = f"SELECT 1 FROM words w WHERE word = :word AND {KEPT_WORD}"
    return bool(await db.execute_fetchall(query, {"word": word, "min_score": MIN_SCORE}))


async def is_settled(db: Connection, forms: Sequence[str]) -> bool:
    """Whether a reviewer has rejected the word of these forms, or a pair proves it: no page could change much."""
    query = f"""
        SELECT 1 FROM forms CROSS JOIN words w USING (word) WHERE form IN {LISTED.format("forms")}
        AND (w.review = 'rejected' OR EXISTS (SELECT 1 FROM pairs p WHERE p.word = w.word AND {KEPT_PAIR}))
    """
    return bool(await db.execute_fetchall(query, {"forms": json.dumps(forms), "min_score": MIN_SCORE}))


async def accepted_pairs(db: Connection) -> tuple[tuple[str, str], ...]:
    rows = await db.execute_fetchall("SELECT base, word FROM pairs WHERE review = 'accepted' ORDER BY word, base")
    return tuple((base, word) for base, word in rows)


async def lemma_of(db: Connection, form: str) -> str:
    """The word that a form was grouped under, unless it is a word itself."""
    query = (
        "SELECT word FROM words WHERE word = :form UNION ALL SELECT word FROM forms WHERE form = :form AND word != ''"
    )
    return str(next((word for (word,) in await db.execute_fetchall(query, {"form": form})), form))


async def word(db: Connection, word: str) -> dict[str, Any] | None:
    """A word as a candidate, with `entry`, `kept`, `why`, `bases`, `reasons`, `contexts`, `pairs` and `evidence`."""
    chosen = {"word": word, "min_score": MIN_SCORE}

    async def select(query: str) -> list[dict[str, Any]]:
        return [as_dict(row) for row in await db.execute_fetchall(query, chosen)]

    found = await select(f"""
        SELECT {CANDIDATE}, reason, detail, contributions, verdict, base_lemma, entry, {KEPT_WORD} AS kept,
            {WHY_REJECTED} AS why
        FROM words w WHERE word = :word
    """)
    if not found:
        return None
    reasons = await select(
        "SELECT reason, count(*) AS times FROM occurrences WHERE word = :word AND reason != '' GROUP BY 1"
    )
    return found[0] | {
        "contributions": json.loads(found[0]["contributions"]),
        "entry": json.loads(found[0]["entry"] or "{}"),
        "bases": json.loads(found[0]["verdict"] or "{}").get("bases", []),
        "reasons": {row["reason"]: row["times"] for row in reasons},
        "contexts": await select("""
            SELECT reason, cues, coalesce(form, word) AS form, start, text AS context, seen_at, dated, url, site,
                sentence_id
            FROM judged_occurrences o CROSS JOIN sentences s ON (s.page_id, s.id) = (o.page_id, sentence_id)
            JOIN pages ON pages.id = o.page_id WHERE word = :word
            ORDER BY reason, NOT dated, iif(dated, seen_at, 0), fingerprint
        """),
        "pairs": await select(f"""
            SELECT base, p.score, p.pages, p.review, p.review_reason, {KEPT_PAIR} AS kept
            FROM pairs p JOIN words w USING (word) WHERE word = :word ORDER BY p.score DESC, base
        """),
        "evidence": await select(f"""
            SELECT base, base_form, word_context, base_context, distance, pages.url, site, {EVIDENCE_DATING}
            FROM evidence e JOIN words w USING (word) JOIN pages ON id = page_id
            WHERE word = :word AND word_context IS NOT NULL ORDER BY base, {MOST_TELLING}
        """),
    }


async def attestations(db: Connection, word: str) -> list[tuple[str, str, int]]:
    """A word's kept occurrences, counted by day and by site."""
    rows = await db.execute_fetchall(
        """
        SELECT substr(seen_at, 1, 10), site, count(*) FROM occurrences JOIN pages ON id = page_id
        WHERE word = ? AND reason = '' GROUP BY 1, 2
        """,
        (word,),
    )
    return [(day, site, count) for day, site, count in rows]
