"""MediaWiki's Action API. Wildcards need the CirrusSearch extension, which Wikimedia's wikis have."""

import json
import logging
from dataclasses import replace
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel, Field
from selectolax.lexbor import LexborHTMLParser
from yarl import URL

from harvester.errors import HarvestError
from harvester.sources.context import SessionContext
from harvester.sources.engines import cirrus
from harvester.sources.engines.client import Refused, Unavailable
from harvester.sources.engines.engine import Abilities, Everything, Hit, Pattern, Query, Results, Together, TooBroad
from harvester.sources.engines.names import Address
from harvester.sources.engines.pace import Rate
from harvester.sources.engines.remote import RemoteEngine

log = logging.getLogger(__name__)

CIRRUS = Abilities(wildcards=True, alternatives=True, folds_accents=True)
LARGEST_LISTED = 50_000
"""Pages. Reading a larger wiki whole takes more requests than searching it for coined words."""
WIKIMEDIA_DELAY = 60 / 200
"""Wikimedia allows 200 requests a minute to a client that says who it is, over all its wikis."""
SHORTEST_LAG_PAUSE = 5.0
SLOW_REPLY_PAUSE = 5.0
FORMAT = {"action": "query", "format": "json", "formatversion": "2", "errorformat": "plaintext", "maxlag": "5"}


class Notice(BaseModel):
    """An error or a warning. Its text may be translated, so only the code is read."""

    code: str


class Found(BaseModel):
    title: str
    snippet: str = ""


class Answer(BaseModel):
    search: list[Found] | None = None
    allpages: list[Found] | None = None
    searchinfo: dict[str, Any] = {}
    general: dict[str, Any] = {}
    statistics: dict[str, int] = {}
    extensions: list[dict[str, Any]] | None = None


class Reply(BaseModel):
    query: Answer = Answer()
    continuation: dict[str, str | int] = Field({}, alias="continue")
    errors: list[Notice] = []
    error: Notice | None = None
    warnings: list[Notice] | dict[str, Any] = []

    @property
    def warning_codes(self) -> set[str]:
        return {warning.code for warning in self.warnings} if isinstance(self.warnings, list) else set()


class MediaWiki(RemoteEngine):
    abilities = CIRRUS

    def __init__(self, address: Address, context: SessionContext) -> None:
        delay = max(context.settings.delay, WIKIMEDIA_DELAY if address.wikimedia else 0)
        rate = Rate(delay, after_slow_reply=SLOW_REPLY_PAUSE if delay else 0)
        super().__init__(address, context, rate, lane="wikimedia" if address.wikimedia else "")
        self._api = _api_of(address)
        self._article_path = (
            "/wiki/$1" if address.wikimedia else f"{self._api.parent.path.rstrip('/')}/index.php?title=$1"
        )

    def fits(self, query: Query) -> bool:
        return isinstance(query, Everything) or len(cirrus.spelled(query)) <= cirrus.LONGEST_QUERY

    async def _discover(self) -> None:
        try:
            site = (await self._call({"meta": "siteinfo", "siprop": "general|extensions|statistics"})).query
        except Refused:
            await self._probe()
            site = Answer()
        if site.extensions is None:
            log.warning("%s does not list its extensions; if it lacks CirrusSearch, words will be missed", self.name)
        path = site.general.get("articlepath")
        if isinstance(path, str) and path.startswith("/") and "$1" in path:
            self._article_path = path
        # Without Cirrus, a wiki misreads `*`, `-` and OR and reports nothing wrong.
        if site.extensions is not None and all(part.get("name") != "CirrusSearch" for part in site.extensions):
            self.abilities = Abilities(listing=site.statistics.get("pages", 0) <= LARGEST_LISTED)

    async def _search(self, query: Query, limit: int, cursor: str) -> Results:
        if isinstance(query, Everything):
            return await self._list(cursor)
        request = {"list": "search", "srsearch": self._spelled(query), "srwhat": "text", "srprop": "snippet"}
        results = Results()
        continuation: dict[str, str | int] = {}
        while True:
            reply = await self._call({**request, "srlimit": limit - len(results.hits), **continuation})
            hits = self._hits(reply.query.search)
            continuation = reply.continuation
            results = replace(results, hits=results.hits + hits, partial=cirrus.incomplete(reply.warning_codes))
            if results.partial or not (hits and continuation) or len(results.hits) >= limit:
                return replace(results, saturated=bool(continuation))

    async def _list(self, cursor: str) -> Results:
        request = {"list": "allpages", "aplimit": 500, "apfilterredir": "nonredirects"}
        reply = await self._call({**request, **json.loads(cursor or "{}")})
        following = json.dumps(reply.continuation, ensure_ascii=False) if reply.continuation else ""
        return Results(self._hits(reply.query.allpages), saturated=bool(following), cursor=following)

    def _spelled(self, query: Pattern | Together) -> str:
        return cirrus.spelled(query, self._context.setup.profile.elisions if self.abilities.alternatives else ())

    def _hits(self, pages: list[Found] | None) -> tuple[Hit, ...]:
        if pages is None:
            raise Unavailable("its reply has no list of pages")
        return tuple(Hit(self._page_url(page.title), LexborHTMLParser(page.snippet).text()) for page in pages)

    def _page_url(self, title: str) -> str:
        """Wikimedia wants pages read from their usual address, not through the API."""
        return f"{self._api.origin()}{self._article_path.replace('$1', quote(title.replace(' ', '_'), safe='/:(),'))}"

    async def _call(self, request: dict[str, Any]) -> Reply:
        reply, retry_after = await self._client.get(self._api, {**request, **FORMAT}, Reply)
        codes = [notice.code for notice in (*reply.errors, reply.error) if notice]
        for code in [*codes, *reply.warning_codes & cirrus.TOO_BROAD]:
            if code == "maxlag":
                raise Unavailable(code, max(retry_after, SHORTEST_LAG_PAUSE))
            if code in cirrus.TOO_BROAD:
                raise TooBroad(code)
            if code in cirrus.PASSING or code.startswith("internal_api_error"):
                raise Unavailable(code, retry_after)
            if code == "readapidenied":
                raise HarvestError(f"{self.name} is closed to readers who are not logged in")
            raise Refused(self._client.quotable(code))
        return reply


def _api_of(address: Address) -> URL:
    if address.wikimedia:
        return address.url.with_path("/w/api.php")
    return (address.url.parent if address.url.suffix == ".php" else address.url) / "api.php"
