"""SearXNG, a front for web engines. What they do with operators varies, so it is sent only quoted words."""

from pydantic import BaseModel

from harvester.sources.context import SessionContext
from harvester.sources.engines.cirrus import quoted
from harvester.sources.engines.client import Unavailable
from harvester.sources.engines.engine import Abilities, Hit, Query, Results, Together
from harvester.sources.engines.names import Address
from harvester.sources.engines.pace import Rate
from harvester.sources.engines.remote import RemoteEngine

FULL_PAGE = 10


class Found(BaseModel):
    url: str | None = None


class Reply(BaseModel):
    results: list[Found]
    unresponsive_engines: list[list[str]] = []


class SearXNG(RemoteEngine):
    abilities = Abilities()
    retries_partial_results = False
    """An upstream engine that failed is suspended for minutes at least."""

    def __init__(self, address: Address, context: SessionContext) -> None:
        super().__init__(address, context, Rate(context.settings.delay))
        self._url = address.url if address.url.name == "search" else address.url / "search"

    async def _discover(self) -> None:
        await self._probe()

    async def _search(self, query: Query, limit: int, cursor: str) -> Results:
        assert isinstance(query, Together)
        words = " ".join(quoted(word) for (word,) in query.groups)
        hits: dict[Hit, None] = {}
        trouble = ""
        # It gives neither a total nor a page size: the end is a page that is short, or has nothing new.
        for number in range(1, limit + 1):
            reply = await self._page(words, number)
            if number == 1:
                # Some upstream engines answer any later page with a CAPTCHA, which says nothing of the word.
                trouble = self._client.quotable("; ".join(map(": ".join, reply.unresponsive_engines)))
            if trouble and not (hits or reply.results):
                raise Unavailable(f"no result, and upstream engines failed ({trouble})")
            before = len(hits)
            hits.update((Hit(found.url), None) for found in reply.results if found.url)
            if len(hits) == before or len(hits) >= limit or len(reply.results) < FULL_PAGE:
                break
        return Results(tuple(hits)[:limit], saturated=len(hits) >= limit, may_go_on=len(hits) > 1, partial=trouble)

    async def _page(self, words: str, number: int) -> Reply:
        request = {
            "q": words,
            "format": "json",
            "pageno": str(number),
            "language": self._context.setup.profile.language,
        }
        reply, _ = await self._client.get(self._url, request, Reply)
        return reply
