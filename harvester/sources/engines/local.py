"""The embedded engine, on SQLite FTS5."""

from collections.abc import AsyncIterator, Collection

from aiosqlite import Connection

from harvester.sources.engines.engine import Abilities, Engine, IndexedHit, Pattern, Query, Results, Together
from storage import index
from storage.tasks import LOCAL

WORDS_AT_ONCE = 500


class LocalEngine(Engine):
    name = "local"
    lane = LOCAL
    abilities = Abilities(wildcards=True, alternatives=True, grouping=True, vocabulary=True)

    def __init__(self, db: Connection) -> None:
        self._db = db

    async def search(self, query: Query, limit: int, cursor: str = "") -> Results:
        if isinstance(query, Pattern):
            return await self._expand(query, limit, cursor)
        assert isinstance(query, Together)
        urls = await index.urls(self._db, query.groups, limit + 1)
        return Results(tuple(map(IndexedHit, urls[:limit])), saturated=len(urls) > limit)

    def vocabulary(self, endings: Collection[str]) -> AsyncIterator[str]:
        return self._words("", endings, "")

    async def _expand(self, pattern: Pattern, limit: int, cursor: str) -> Results:
        """Go word by word: an excluded word hides no page, and a frequent one crowds out no other."""
        excluded = set(pattern.without)
        hits: dict[IndexedHit, None] = {}
        async for word in self._words(pattern.prefix, [pattern.ending], cursor):
            if word in excluded:
                continue
            if len(hits) >= limit:
                return Results(tuple(hits), saturated=True, cursor=cursor)
            hits.update(dict.fromkeys(map(IndexedHit, await index.urls(self._db, [[word]], limit))))
            cursor = word
        return Results(tuple(hits))

    async def _words(self, prefix: str, endings: Collection[str], after: str) -> AsyncIterator[str]:
        while True:
            words = await index.words(self._db, prefix, endings, after=after, limit=WORDS_AT_ONCE)
            for word in words:
                yield word
            if len(words) < WORDS_AT_ONCE:
                return
            after = words[-1]
