"""The embedded index: whole pages, and the words that lead to them.

Words are always bound as parameters and never go through FTS5's query syntax, so no word can be read as an operator.
"""

import json
import re
from collections.abc import AsyncIterator, Collection, Iterable, Sequence
from dataclasses import dataclass

from aiosqlite import Connection

_JOINER = "‧"
_LAST_CHARACTER = "\U0010ffff"
_COMPOUND = re.compile(r"(?<![^\W\d_])[^\W\d_]+(?:-[^\W\d_]+)+")


@dataclass(frozen=True, slots=True)
class IndexedPage:
    """A page for the embedded index, kept whole so that scanning it later equals scanning its source."""

    url: str
    site: str
    digest: int
    fetched_at: str
    published: str | None
    content_type: str
    packed_body: bytes
    """The page's bytes, compressed with zlib."""
    text: str
    """Its readable text in NFC, a block a line."""


async def add(db: Connection, documents: Iterable[IndexedPage]) -> None:
    """Index pages. A changed page replaces its older self, and an unchanged one writes nothing."""
    await db.executemany(
        """
        INSERT INTO documents (url, site, digest, fetched_at, published, content_type, compounds, text, packed_body)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (url) DO UPDATE SET
            site = excluded.site, digest = excluded.digest, fetched_at = excluded.fetched_at,
            published = excluded.published, content_type = excluded.content_type,
            compounds = excluded.compounds, text = excluded.text, packed_body = excluded.packed_body
        WHERE (packed_body, text) != (excluded.packed_body, excluded.text)
        """,
        map(_row, documents),
    )


def _row(document: IndexedPage) -> tuple[object, ...]:
    hyphenated = " ".join(chunk for chunk in document.text.split() if "-" in chunk)
    compounds = " ".join(dict.fromkeys(_COMPOUND.findall(hyphenated))).replace("-", _JOINER)
    return (
        document.url,
        document.site,
        document.digest,
        document.fetched_at,
        document.published,
        document.content_type,
        compounds,
        document.text,
        document.packed_body,
    )


async def is_empty(db: Connection) -> bool:
    return not await db.execute_fetchall("SELECT 1 FROM documents LIMIT 1")


async def document(db: Connection, url: str) -> IndexedPage | None:
    """An indexed page, without its text: a scan starts from the bytes."""
    rows = await db.execute_fetchall(
        "SELECT url, site, digest, fetched_at, published, content_type, packed_body, '' FROM documents WHERE url = ?",
        (url,),
    )
    return next((IndexedPage(*row) for row in rows), None)


async def words(db: Connection, prefix: str, endings: Collection[str], *, after: str = "", limit: int) -> list[str]:
    """The first indexed words, in lower case, that come after `after` and have that prefix and one of those endings."""
    start = _term(prefix)
    ends_so = " OR ".join(["substr(term, ?, ?) = ?"] * len(endings))
    rows = await db.execute_fetchall(
        f"SELECT term FROM terms WHERE term BETWEEN ? AND ? AND term != ? AND ({ends_so}) LIMIT ?",
        [
            *(max(start, _term(after)), start + _LAST_CHARACTER, _term(after)),
            *(value for ending in endings for value in (-len(ending), len(ending), ending)),
            limit,
        ],
    )
    return [term.replace(_JOINER, "-") for (term,) in rows]


async def urls(db: Connection, groups: Sequence[Collection[str]], limit: int) -> list[str]:
    """Pages that hold a word of each group. They are sampled by their digest, whatever the order of indexing."""
    holding = "SELECT doc FROM postings WHERE term IN (SELECT value FROM json_each(?))"
    rows = await db.execute_fetchall(
        f"""
        SELECT url FROM documents WHERE id IN ({" INTERSECT ".join([holding] * len(groups))})
        ORDER BY row_number() OVER (PARTITION BY digest ORDER BY url), digest LIMIT ?
        """,
        [*(json.dumps([_term(word) for word in group]) for group in groups), limit],
    )
    return [url for (url,) in rows]


async def texts(db: Connection, groups: Sequence[Sequence[Sequence[str]]]) -> AsyncIterator[tuple[str, str]]:
    """The URL and text of the pages that satisfy each group, by URL.

    A group is satisfied by any of its alternatives, and an alternative by all of its words: letters, and `*`.
    """
    holding = (
        "SELECT doc FROM postings WHERE term IN (SELECT term FROM terms WHERE term BETWEEN ? AND ? AND term GLOB ?)"
    )
    selection = _combine(
        "INTERSECT",
        [_combine("UNION", [_combine("INTERSECT", [holding] * len(words)) for words in group]) for group in groups],
    )
    patterns = [pattern for group in groups for words in group for pattern in words]
    bounds = [value for pattern in patterns for value in (*_range(pattern), pattern)]
    for (row,) in await db.execute_fetchall(f"SELECT id FROM documents WHERE id IN ({selection}) ORDER BY url", bounds):
        for url, text in await db.execute_fetchall("SELECT url, text FROM documents WHERE id = ?", (row,)):
            yield url, text


def _combine(operator: str, selections: Sequence[str]) -> str:
    return f"SELECT doc FROM ({f' {operator} '.join(selections)})"


def _range(pattern: str) -> tuple[str, str]:
    prefix, star, _ = pattern.partition("*")
    return prefix, prefix + _LAST_CHARACTER if star else prefix


def _term(word: str) -> str:
    return word.replace("-", _JOINER)
