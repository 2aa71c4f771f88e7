"""Ask an engine, and turn its hits into tasks. The queue holds each once, however many queries return it."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field

from harvester.errors import NotYet, Skipped, TaskError
from harvester.fetch.urls import site_of
from harvester.readers.page import Page, timestamp
from harvester.sources.context import SessionContext
from harvester.sources.crawl.tasks import hit_task
from harvester.sources.engines.engine import Engine, Hit, IndexedHit, Query, Results, TextHit
from harvester.sources.outcome import Outcome
from harvester.sources.scanning import scan_page
from storage import index
from storage.tasks import LOCAL, Task

INDEXED_PAGE = "indexed-page"
ENGINE_TEXT = "engine-text"
BEFORE_QUERIES = -1
"""Hits share the local engine's lane, and a page budget should go to those of the likeliest queries."""


@dataclass(slots=True)
class Inquiry:
    """The queries of one task, and the outcome that they add up to."""

    context: SessionContext
    engine: Engine
    task: Task
    suffix: str
    expect: Sequence[str] = ()
    """The words that a hit should hold, when they are known."""
    outcome: Outcome = field(default_factory=Outcome)

    async def ask(self, query: Query, counter: str, cursor: str = "") -> Results:
        if self.context.budget.spent:
            raise NotYet
        results = await self.engine.search(query, self.context.settings.pages_per_query, cursor)
        if results.partial:
            # Its hits are worth reading, but the task must not pass for done.
            self.keep(results)
            await self.context.checkpoint(self.task, Outcome(spawned=self.outcome.spawned), self.task.payload)
            raise TaskError("partial-results", results.partial)
        self.outcome.count(counter, suffix=self.suffix)
        return results

    def keep(self, results: Results, expect: Sequence[str] = ()) -> None:
        tasks = [task for hit in results.hits if (task := self._task(hit, expect or self.expect))]
        self.outcome.spawned += tasks
        self.outcome.count("hits", len(tasks), suffix=self.suffix)

    def _task(self, hit: Hit, expect: Sequence[str]) -> Task | None:
        if isinstance(hit, IndexedHit):
            return Task(INDEXED_PAGE, hit.url, LOCAL, priority=BEFORE_QUERIES)
        if isinstance(hit, TextHit):
            payload = {"url": hit.url, "text": hit.excerpt, "fetched_at": timestamp()}
            return Task(ENGINE_TEXT, hit.identifier, LOCAL, payload, BEFORE_QUERIES)
        return hit_task(hit.url, suffix=self.suffix, expect=tuple(expect))


async def scan_indexed_page(context: SessionContext, task: Task) -> Outcome:
    stored = await index.document(context.reader, task.key)
    if stored is None:
        raise Skipped("not-indexed")
    body = zlib.decompress(stored.packed_body)
    return await _scan(
        context, Page(stored.url, stored.site, body, stored.fetched_at, stored.content_type, stored.published)
    )


async def scan_engine_text(context: SessionContext, task: Task) -> Outcome:
    url, body = task.payload["url"], task.payload["text"].encode(errors="replace")
    if len(body) > context.settings.max_bytes:
        raise Skipped("too-large", f"over {context.settings.max_bytes} bytes")
    return await _scan(context, Page(url, site_of(url), body, task.payload["fetched_at"], "text/plain; charset=utf-8"))


async def _scan(context: SessionContext, page: Page) -> Outcome:
    if not context.budget.take():
        raise NotYet
    reading = await scan_page(context.scans, page)
    if reading.failure:
        context.budget.give_back()
    outcome = Outcome()
    outcome.add(reading)
    return outcome
