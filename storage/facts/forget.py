"""Remove all that was read from a site or from a URL."""

from dataclasses import asdict, dataclass

from aiosqlite import Connection


@dataclass(frozen=True, slots=True)
class Origin:
    """One of the two is set."""

    site: str | None = None
    url: str | None = None
    """It includes the parts of a long file, which have its URL and a fragment."""


def _matches(url: str, site: str) -> str:
    return f"({site} = :site OR {url} = :url OR substr({url}, 1, length(:url) + 1) = :url || '#')"


_OF_ORIGIN = _matches("url", "site")
_PAGES = f"(SELECT id FROM pages WHERE {_OF_ORIGIN})"
_VERSIONS = f"(SELECT id FROM versions WHERE page_id IN {_PAGES})"
_SCANNED = f"SELECT url FROM pages WHERE {_OF_ORIGIN} UNION SELECT url FROM token_counts WHERE {_OF_ORIGIN}"
_TOUCHED = "(SELECT form FROM touched)"

_STEPS = (
    f"""
    INSERT INTO past_counters SELECT 'pages', '', -count(*) FROM ({_SCANNED}) WHERE true
    ON CONFLICT DO UPDATE SET amount = amount + excluded.amount
    """,
    f"CREATE TEMP TABLE touched AS SELECT DISTINCT form FROM observations WHERE version_id IN {_VERSIONS}",
    f"DELETE FROM observations WHERE form IN {_TOUCHED} AND version_id IN {_VERSIONS}",
    f"DELETE FROM cooccurrences WHERE version_id IN {_VERSIONS}",
    f"""
    UPDATE forms SET pending = pending + 1, observed = (SELECT count(*) FROM observations WHERE form = forms.form)
    WHERE form IN {_TOUCHED}
    """,
    # Only the counts of unknown forms can be mended: the pages of a known word were never stored.
    f"""
    UPDATE vocabulary SET pages = min(pages, (
        SELECT count(DISTINCT version_id) FROM observations WHERE form = vocabulary.word
    )), tokens = min(tokens, (SELECT observed FROM forms WHERE form = vocabulary.word))
    WHERE word IN {_TOUCHED}
    """,
    f"DELETE FROM vocabulary WHERE word IN {_TOUCHED} AND pages = 0",
    "DROP TABLE touched",
    f"""
    DELETE FROM texts WHERE digest IN (
        SELECT digest FROM token_counts WHERE {_OF_ORIGIN}
        EXCEPT SELECT digest FROM token_counts WHERE {_OF_ORIGIN} IS NOT true
    )
    """,
    f"UPDATE words SET context = NULL, url = NULL WHERE url IN (SELECT url FROM pages WHERE {_OF_ORIGIN})",
    *(
        f"DELETE FROM {table} WHERE page_id IN {_PAGES}"
        for table in ("judged_occurrences", "judged_evidence", "sentences", "versions")
    ),
    *(f"DELETE FROM {table} WHERE {_OF_ORIGIN}" for table in ("pages", "token_counts", "documents")),
    "DELETE FROM site_words WHERE site = :site",
    # The index keeps the words of a deleted page until it is merged.
    "INSERT INTO documents_fts (documents_fts) VALUES ('optimize')",
    f"DELETE FROM failures WHERE {_matches('location', 'host')}",
    f"DELETE FROM crawled WHERE {_matches('url', 'lane')} OR lane = 'www.' || :site",
    # A task may carry the text of an engine's document.
    """
    DELETE FROM tasks WHERE key = :url OR lane IN (:site, 'www.' || :site) OR json_extract(payload, '$.url') = :url
    OR instr(replace(json_extract(payload, '$.url'), '://www.', '://'), '://' || :site || '/') IN (5, 6)
    """,
    # Any feed may have carried the text, and "not modified" would then stand for what is no longer stored.
    "DELETE FROM visits",
)


async def count_pages(db: Connection, origin: Origin) -> int:
    """Those that were scanned or indexed."""
    ((pages,),) = await db.execute_fetchall(
        f"SELECT count(*) FROM ({_SCANNED} UNION SELECT url FROM documents WHERE {_OF_ORIGIN})", asdict(origin)
    )
    return int(pages)


async def forget(db: Connection, origin: Origin) -> None:
    """The forms that the pages held become pending. Judge them in the same transaction."""
    for step in _STEPS:
        await db.execute(step, asdict(origin))
