"""Store what scans find. The result depends neither on the order of the pages nor on how often one is read."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence

from aiosqlite import Connection

from storage.records import Findings

_WINS = (
    "(SELECT precedence FROM pages WHERE id = excluded.page_id) <= (SELECT precedence FROM pages WHERE id = page_id)"
)


def _from_winner(*columns: str, unless_null: str) -> str:
    """Take the quotation from the page that is credited, or from any page if ours was dropped."""
    return ", ".join(f"{name} = iif({_WINS} OR {unless_null} IS NULL, excluded.{name}, {name})" for name in columns)


async def add(db: Connection, session_id: int, batch: Sequence[Findings]) -> list[str]:
    """Returns the words that were touched, which `storage.ratings` has yet to rate."""
    fruitful = [page for page in batch if page.occurrences]
    if not fruitful:
        return []
    seen_before = await _page_ids(db, fruitful)
    await _add_pages(db, fruitful)
    ids = await _page_ids(db, fruitful)
    words = await _add_words(db, session_id, fruitful)
    await _forget_old_reasons(db, fruitful, seen_before)
    await _add_occurrences(db, fruitful, ids)
    await _add_evidence(db, fruitful, ids)
    return words


async def _page_ids(db: Connection, batch: Sequence[Findings]) -> dict[str, int]:
    rows = await db.execute_fetchall(
        "SELECT url, id FROM pages WHERE url IN (SELECT value FROM json_each(?))",
        (json.dumps([page.url for page in batch]),),
    )
    return {row["url"]: row["id"] for row in rows}


async def _add_pages(db: Connection, batch: Sequence[Findings]) -> None:
    await db.executemany(
        """
        INSERT INTO pages (url, site, fetched_at, published) VALUES (?, ?, ?, ?)
        ON CONFLICT DO UPDATE
        SET published = coalesce(min(published, excluded.published), published, excluded.published)
        """,
        [(page.url, page.site, page.fetched_at, page.published) for page in batch],
    )


async def _add_words(db: Connection, session_id: int, batch: Sequence[Findings]) -> list[str]:
    met = Counter((occurrence.word, occurrence.suffix) for page in batch for occurrence in page.occurrences)
    verdicts = {verdict.word: verdict for page in batch for verdict in page.verdicts}
    packed = {
        word: json.dumps(
            {"reason": one.reason, "detail": one.detail, "features": dict(one.features), "bases": one.bases},
            ensure_ascii=False,
        )
        for word, one in verdicts.items()
    }
    await db.executemany(
        """
        INSERT INTO words (word, suffix, unrated, verdict, found_at) VALUES (?, ?, ?, ?, strftime('%Y-%m-%dT%H:%M:%SZ'))
        ON CONFLICT DO UPDATE SET unrated = unrated + excluded.unrated, verdict = coalesce(excluded.verdict, verdict)
        """,
        [(word, suffix, times, packed.get(word)) for (word, suffix), times in met.items()],
    )
    words = [word for word, _ in met]
    await db.execute(
        "INSERT OR IGNORE INTO session_words SELECT ?, value FROM json_each(?)", (session_id, json.dumps(words))
    )
    return words


async def _forget_old_reasons(db: Connection, batch: Sequence[Findings], seen_before: Mapping[str, int]) -> None:
    """A page that is read again, with other filters perhaps, must not hold one occurrence under two reasons."""
    await db.executemany(
        "DELETE FROM occurrences WHERE word = ? AND reason = '' AND fingerprint = ? AND page_id = ?",
        [
            (one.word, one.fingerprint, seen_before[page.url])
            for page in batch
            if page.url in seen_before
            for one in page.occurrences
            if one.reason
        ],
    )


async def _add_occurrences(db: Connection, batch: Sequence[Findings], ids: Mapping[str, int]) -> None:
    await db.executemany(
        f"""
        INSERT INTO occurrences VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET page_id = iif({_WINS}, excluded.page_id, page_id),
            seen_at = min(seen_at, excluded.seen_at),
            cues = iif(cues = excluded.cues, cues, union_of(cues, excluded.cues)),
            {_from_winner("form", "start", "context", unless_null="context")}
        """,
        [
            (
                *(one.word, one.reason, one.fingerprint, ids[page.url], page.published or page.fetched_at),
                *(" ".join(sorted(set(one.cues))), one.form, one.start, one.context),
            )
            for page in batch
            for one in page.occurrences
        ],
    )


async def _add_evidence(db: Connection, batch: Sequence[Findings], ids: Mapping[str, int]) -> None:
    await db.executemany(
        f"""
        INSERT INTO evidence VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET page_id = iif({_WINS}, excluded.page_id, page_id),
            fetched_at = iif({_WINS} AND page_id != excluded.page_id, excluded.fetched_at, fetched_at),
            distance = min(distance, excluded.distance),
            cues = iif(cues = excluded.cues, cues, union_of(cues, excluded.cues)),
            {_from_winner("base_form", "word_context", "base_context", unless_null="word_context")}
        """,
        [
            (
                *(one.word, one.base, one.fingerprint, ids[page.url], page.fetched_at, one.distance),
                *(" ".join(sorted(set(one.cues))), one.base_form, one.word_context, one.base_context),
            )
            for page in batch
            for one in page.evidence
        ],
    )
