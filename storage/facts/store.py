"""Add what scans found."""

import json
from collections import Counter
from collections.abc import Sequence
from hashlib import blake2b

from aiosqlite import Connection

from storage.facts import vocabulary
from storage.facts.records import OBSERVER, Findings


async def add(db: Connection, session_id: int, batch: Sequence[Findings]) -> None:
    """The forms that the pages hold become pending, for the judge."""
    if not batch:
        return
    await vocabulary.add(db, batch)
    await _count_tokens(db, batch)
    if fruitful := [page for page in batch if page.observations]:
        await _add_facts(db, await _new_versions(db, fruitful))
        await _mark_forms(db, session_id, fruitful)


async def _count_tokens(db: Connection, batch: Sequence[Findings]) -> None:
    await db.executemany(
        """
        INSERT INTO token_counts VALUES (?, ?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET tokens = excluded.tokens, digest = excluded.digest
        WHERE (excluded.tokens, excluded.digest) > (tokens, digest)
        """,
        [(page.url, month, page.site, tokens, page.digest) for page in batch for month, tokens in page.tokens],
    )


async def _new_versions(db: Connection, batch: Sequence[Findings]) -> list[tuple[int, int, Findings]]:
    """Record the pages and their versions. For each new version, returns its page's id, its own, and its findings."""
    await db.executemany(
        """
        INSERT INTO pages (url, site, fetched_at, published) VALUES (?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET site = min(site, excluded.site), fetched_at = min(fetched_at, excluded.fetched_at),
            published = coalesce(min(published, excluded.published), published, excluded.published)
        """,
        [(page.url, page.site, page.fetched_at, page.published) for page in batch],
    )
    ((last,),) = await db.execute_fetchall("SELECT coalesce(max(id), 0) FROM versions")
    keys = [
        (page.url, _hash(repr((OBSERVER, page.published, page.observations, page.cooccurrences)), 8)) for page in batch
    ]
    await db.executemany(
        f"""
        INSERT INTO versions (page_id, digest, observer, fetched_at, published)
        SELECT id, ?2, {OBSERVER}, ?3, ?4 FROM pages WHERE url = ?1
        ON CONFLICT DO UPDATE SET fetched_at = min(fetched_at, excluded.fetched_at)
        """,
        [(*key, page.fetched_at, page.published) for key, page in zip(keys, batch, strict=True)],
    )
    rows = await db.execute_fetchall(
        "SELECT page_id, v.id, url, digest FROM versions v JOIN pages p ON p.id = page_id WHERE v.id > ?", (last,)
    )
    by_key = dict(zip(keys, batch, strict=True))
    return [(page_id, version_id, by_key[url, digest]) for page_id, version_id, url, digest in rows]


async def _add_facts(db: Connection, versions: Sequence[tuple[int, int, Findings]]) -> None:
    sentences: dict[tuple[int, str], int] = {}

    def number(page_id: int, sentence: str) -> int:
        if (page_id, sentence) not in sentences:
            sentences[page_id, sentence] = _hash(sentence, 6)
        return sentences[page_id, sentence]

    await db.executemany(
        "INSERT OR IGNORE INTO observations VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            (
                *(one.form, version_id, one.fingerprint, one.signs, None if one.written == one.form else one.written),
                *(number(page_id, one.sentence), one.start),
                *(None if one.published == page.published else one.published or "", one.lookalikes),
            )
            for page_id, version_id, page in versions
            for one in page.observations
        ],
    )
    await db.executemany(
        "INSERT OR IGNORE INTO cooccurrences VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            (
                *(one.form, version_id, one.relative, one.against_form, one.against_relative, one.distance),
                *(one.fingerprint, number(page_id, one.sentence), number(page_id, one.relative_sentence)),
            )
            for page_id, version_id, page in versions
            for one in page.cooccurrences
        ],
    )
    await db.executemany(
        "INSERT OR IGNORE INTO sentences VALUES (?, ?, ?)",
        [(page_id, sentence_id, text) for (page_id, text), sentence_id in sentences.items()],
    )


async def _mark_forms(db: Connection, session_id: int, batch: Sequence[Findings]) -> None:
    """Also for a version that was known: it may have come with an earlier date, or from another session."""
    met = json.dumps(Counter(observation.form for page in batch for observation in page.observations))
    await db.execute(
        """
        INSERT INTO forms (form, found_at, observed, pending)
        SELECT key, strftime('%Y-%m-%dT%H:%M:%SZ'), value, value FROM json_each(?) WHERE true
        ON CONFLICT DO UPDATE SET observed = observed + excluded.observed, pending = pending + excluded.pending
        """,
        (met,),
    )
    await db.execute("INSERT OR IGNORE INTO session_forms SELECT key, ? FROM json_each(?)", (session_id, met))


def _hash(text: str, size: int) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=size).digest(), signed=True)
