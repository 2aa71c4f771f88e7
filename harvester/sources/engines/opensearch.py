"""OpenSearch and Elasticsearch."""

from typing import Any
from urllib.parse import quote

from pydantic import BaseModel, Field
from yarl import URL

from harvester.fetch.urls import normalise
from harvester.sources.context import SessionContext
from harvester.sources.engines.client import Refused
from harvester.sources.engines.elision import elided
from harvester.sources.engines.engine import Abilities, Pattern, Query, Results, TextHit, Together
from harvester.sources.engines.names import Address
from harvester.sources.engines.pace import Rate
from harvester.sources.engines.remote import RemoteEngine

MOST_TERMS = 65_536
"""The default of `index.max_terms_count`. A `terms` query is one clause, so the limit on clauses is never near."""


class Found(BaseModel):
    id: str = Field(alias="_id")
    index: str = Field("", alias="_index")
    source: dict[str, Any] = Field({}, alias="_source")


class Hits(BaseModel):
    hits: list[Found]


class Shards(BaseModel):
    failed: int = 0


class Reply(BaseModel):
    hits: Hits
    timed_out: bool = False
    terminated_early: bool = False
    shards: Shards = Field(Shards(), alias="_shards")

    @property
    def trouble(self) -> str:
        if self.shards.failed:
            return f"{self.shards.failed} of its shards failed"
        return "it timed out" if self.timed_out or self.terminated_early else ""


class OpenSearch(RemoteEngine):
    abilities = Abilities(wildcards=True, alternatives=True, grouping=True)

    def __init__(self, address: Address, context: SessionContext) -> None:
        # The cluster is the user's own, and a fan-out is tens of thousands of small queries: no delay.
        super().__init__(address, context, Rate(at_once=2))
        self._field = context.settings.engine_field
        self._index = _index_of(address.url, context.settings.engine_index)

    def fits(self, query: Query) -> bool:
        groups = query.groups if isinstance(query, Together) else [query.without] if isinstance(query, Pattern) else []
        return all(len(self._elided(words)) <= MOST_TERMS for words in groups)

    async def _discover(self) -> None:
        # A field that does not exist matches nothing, and that would pass for "no hits".
        sample = await self._send({"exists": {"field": self._field}}, 1)
        if not sample.hits and not sample.partial:
            raise Refused(f"no document has the field {self._field!r}; see --engine-index and --engine-field")
        try:
            await self._search(Pattern("zzz", "zzz"), 1, "")
        except Refused:
            # As when `search.allow_expensive_queries` is off.
            self.abilities = Abilities(alternatives=True, grouping=True)

    async def _search(self, query: Query, limit: int, cursor: str) -> Results:
        if isinstance(query, Together):
            return await self._send({"bool": {"filter": [self._terms(words) for words in query.groups]}}, limit)
        assert isinstance(query, Pattern)
        wildcards = [{"wildcard": {self._field: {"value": value}}} for value in self._elided((str(query),))]
        wanted = wildcards if len(wildcards) == 1 else [{"bool": {"should": wildcards, "minimum_should_match": 1}}]
        unwanted = [self._terms(query.without)] if query.without else []
        return await self._send({"bool": {"must": wanted, "must_not": unwanted}}, limit)

    def _terms(self, words: tuple[str, ...]) -> dict[str, Any]:
        return {"terms": {self._field: self._elided(words)}}

    def _elided(self, words: tuple[str, ...]) -> list[str]:
        return elided(words, self._context.setup.profile.elisions)

    async def _send(self, query: dict[str, Any], limit: int) -> Results:
        # A sub-field such as `text.plain` has its text under `text`.
        fields = sorted({self._field, self._field.rpartition(".")[0] or self._field, "url"})
        request = {"query": query, "size": limit + 1, "_source": fields}
        reply = await self._client.post(self._index / "_search", request, Reply)
        found = reply.hits.hits
        return Results(tuple(map(self._hit, found[:limit])), saturated=len(found) > limit, partial=reply.trouble)

    def _hit(self, found: Found) -> TextHit:
        text = _text(found.source, self._field)
        if text is None:
            raise Refused(f"its documents come without the text of {self._field!r}; see --engine-field")
        index = quote(found.index or self._index.name, safe="")
        identifier = f"{str(self._index.parent).rstrip('/')}/{index}/_doc/{quote(found.id, safe='')}"
        url = found.source.get("url")
        return TextHit((isinstance(url, str) and normalise(url)) or identifier, text, identifier=identifier)


def _index_of(url: URL, index: str | None) -> URL:
    """The index is the option, or else the end of the URL, or else all of them."""
    parts = [part for part in url.parts[1:] if part and part != "_search"]
    if index and parts[-1:] != [index]:
        parts.append(index.strip("/"))
    return url.origin().joinpath(*parts or ["_all"])


def _text(value: Any, path: str) -> str | None:
    """Follow a dotted path through objects and arrays, down to the first strings on it."""
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        texts = [text for item in value if (text := _text(item, path)) is not None]
    elif isinstance(value, dict):
        keys = [key for key in value if f"{path}.".startswith(f"{key}.")]
        texts = [text for key in keys if (text := _text(value[key], path[len(key) + 1 :])) is not None]
    else:
        return None
    return "\n\n".join(texts) if texts else None
