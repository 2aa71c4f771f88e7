"""The totals behind `status`: from pages to pairs, by suffix and by reason."""

from collections import Counter
from itertools import product
from typing import Any

from aiosqlite import Connection

from storage.selection import KEPT_PAIR, KEPT_WORD, MIN_SCORE, TRAITS, WHY_REJECTED

STEPS = ("occurrences", "kept_occurrences", "words", "candidates", "pairs")


async def _select(db: Connection, query: str) -> list[dict[str, Any]]:
    return [dict(row) for row in await db.execute_fetchall(query, {"min_score": MIN_SCORE})]


async def by_suffix(db: Connection) -> list[dict[str, Any]]:
    """Unknown words and their occurrences, then what each module lets through."""
    return await _select(
        db,
        f"""
        SELECT suffix, sum(occurrences + rejected) AS occurrences, sum(occurrences) AS kept_occurrences,
            count(*) AS words, sum({KEPT_WORD}) AS candidates,
            sum((SELECT count(*) FROM pairs p WHERE p.word = w.word AND {KEPT_PAIR})) AS pairs
        FROM words w GROUP BY suffix ORDER BY suffix
        """,
    )


async def by_trait(db: Connection) -> dict[str, dict[str, int]]:
    """Candidates by category, process, affix and novelty, the commonest first."""
    traits = ", ".join(f"{value} AS {name}" for name, value in TRAITS.items())
    rows = await _select(db, f"SELECT {traits}, count(*) AS count FROM words w WHERE {KEPT_WORD} GROUP BY 1, 2, 3, 4")
    counts = {trait: Counter[str]() for trait in TRAITS}
    for row, trait in product(rows, TRAITS):
        if row[trait]:
            counts[trait][row[trait]] += row["count"]
    return {trait: dict(counted.most_common()) for trait, counted in counts.items()}


async def by_reason(db: Connection) -> list[dict[str, Any]]:
    """Occurrences rejected for their context or with their word, and words rejected, by reason and suffix."""
    return await _select(
        db,
        f"""
        SELECT reason, suffix, sum(occurrences) AS occurrences, sum(words) AS words FROM (
            SELECT o.reason, suffix, count(*) AS occurrences, 0 AS words
            FROM judged_occurrences o JOIN words w USING (word) WHERE o.reason != '' GROUP BY 1, 2
            UNION ALL
            SELECT {WHY_REJECTED}, suffix, sum(occurrences), count(*) FROM words w WHERE NOT {KEPT_WORD} GROUP BY 1, 2
        ) GROUP BY reason, suffix ORDER BY reason, suffix
        """,
    )


async def counters(db: Connection) -> list[dict[str, Any]]:
    return await _select(
        db,
        """
        SELECT name, suffix, sum(amount) AS amount
        FROM (SELECT name, suffix, amount FROM counters UNION ALL SELECT name, suffix, amount FROM past_counters)
        GROUP BY 1, 2 ORDER BY 1, 2
        """,
    )


async def failures(db: Connection) -> list[dict[str, Any]]:
    return await _select(
        db,
        """
        SELECT reason, host, count(*) AS count, min(location) AS example, detail FROM failures
        GROUP BY reason, host ORDER BY count DESC, reason, host
        """,
    )


async def reviews(db: Connection) -> dict[str, dict[str, Any]]:
    """Decisions so far, and the precision that they give to what the filters kept."""
    kept = "w.reason = '' AND w.score >= :min_score"
    sources = {
        "candidates": f"w.review AS review FROM words w WHERE {kept}",
        # A pair without a page is a reviewer's correction, and no credit to the filters.
        "pairs": f"""
            p.review AS review FROM pairs p JOIN words w USING (word)
            WHERE {kept} AND p.score >= :min_score AND p.pages > 0
        """,
    }
    totals = {}
    for name, source in sources.items():
        rows = await _select(db, f"SELECT review, count(*) AS count FROM (SELECT {source}) GROUP BY review")
        counts = {"accepted": 0, "rejected": 0, "pending": 0} | {row["review"]: row["count"] for row in rows}
        reviewed = counts["accepted"] + counts["rejected"]
        totals[name] = counts | {"precision": round(counts["accepted"] / reviewed, 3) if reviewed else None}
    return totals


async def first_seen_by_day(db: Connection) -> dict[str, int]:
    """Candidates, by the day of their earliest attestation."""
    rows = await _select(
        db,
        f"""
        SELECT substr(first_seen, 1, 10) AS day, count(*) AS count FROM words w
        WHERE {KEPT_WORD} AND first_seen IS NOT NULL GROUP BY day
        """,
    )
    return {row["day"]: row["count"] for row in rows}


async def largest_sites(db: Connection) -> list[str]:
    rows = await _select(db, "SELECT site FROM site_words GROUP BY site ORDER BY count(*) DESC, site LIMIT 200")
    return [row["site"] for row in rows]


async def data_version(db: Connection) -> int:
    """A number that changes whenever another connection commits."""
    ((version,),) = await db.execute_fetchall("PRAGMA data_version")
    return int(version)
