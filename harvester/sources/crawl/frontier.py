"""From leads to tasks: depth, budgets for each host, and shorter paths found late.

The queue is both the frontier and the seen-set. What is held here only saves trips to it.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

from harvester.fetch.urls import lane_of
from harvester.readers.listings.leads import Lead, Leads, Way, unpack
from harvester.readers.page import Failure
from harvester.sources.context import SessionContext
from harvester.sources.crawl.scope import Scope
from harvester.sources.outcome import Outcome
from storage import visits
from storage.tasks import Task

URL, HIT, SHORTCUT = "url", "hit", "shortcut"
FEED_TEXT = "feed_text"
"""In an entry's payload: the HTML that its feed carries."""
OWN_FEED = "own_feed"
"""In the payload of a feed that stands for the page which announces it."""
MOST_NESTING = 4
"""Listings that list listings."""

# At one depth, entries come before links. A page that is both is then read with its entry's date.
_RANKS = {Way.SITEMAP_ENTRY: 1, Way.LINK: 2}
_RANKS_A_DEPTH = 3
_AFTER_PAGES = 2**40
_ENTRIES = (Way.FEED_ENTRY, Way.SITEMAP_ENTRY, Way.INDEX_ENTRY)
_REMEMBERED = 50_000


def depth_of(task: Task) -> int:
    return int(task.payload["depth"]) if task.kind == SHORTCUT else task.priority // _RANKS_A_DEPTH


@dataclass(slots=True)
class Extent:
    """How far the crawl has gone on one host."""

    read: int
    deepest: int


class Frontier:
    def __init__(self, context: SessionContext, scope: Scope) -> None:
        self.scope = scope
        self._context = context
        self._extents: dict[str, Extent] = {}
        self._queued: dict[str, int] = {}

    async def extent(self, lane: str) -> Extent:
        if lane not in self._extents:
            if len(self._extents) >= _REMEMBERED:
                del self._extents[next(iter(self._extents))]
            stored = Extent(*await visits.extent(self._context.reader, self._context.session_id, lane))
            return self._extents.setdefault(lane, stored)
        return self._extents[lane]

    async def follow(self, source: Task, leads: Leads, outcome: Outcome) -> None:
        """Call it last: what it spawns is taken as queued, so the outcome must be returned."""
        depth, nesting = depth_of(source), source.payload.get("nesting", 0)
        if nesting >= MOST_NESTING and any(lead.way in _ENTRIES for lead in leads.others):
            outcome.failures.append(Failure(source.key, "too-nested", f"a listing within {nesting} others"))
            return
        if len(self._queued) > _REMEMBERED:
            self._queued.clear()
        for lead in (*leads.others, *self._new_links(leads.links, depth + 1)):
            further = depth + (lead.way in (Way.LINK, Way.ANNOUNCED))
            priority = _priority(further, lead.way)
            if further > self._context.settings.depth or self._queued.get(lead.url, _AFTER_PAGES) <= priority:
                continue
            # Beyond the seed, a page's own feed holds its comments.
            if lead.way == Way.ANNOUNCED and not source.payload.get("seed"):
                continue
            self._queued[lead.url] = priority
            if not (refusal := self.scope.refusal(lead)):
                await self.spawn(Task(URL, lead.url, lane_of(lead.url), _payload(lead, nesting), priority), outcome)
            elif lead.way in (*_ENTRIES, Way.NEXT_PAGE) or refusal == "trap":
                outcome.count(f"skipped:{refusal}")

    def _new_links(self, links: tuple[str, ...], depth: int) -> list[Lead]:
        """Most of a page's links are already queued, and this is all that they cost."""
        if depth > self._context.settings.depth:
            return []
        priority, queued = _priority(depth, Way.LINK), self._queued.get
        return [Lead(url, Way.LINK) for url in links if queued(url, _AFTER_PAGES) > priority]

    async def spawn(self, task: Task, outcome: Outcome) -> None:
        extent, depth = await self.extent(task.lane), depth_of(task)
        if extent.read >= self._context.settings.max_pages_per_host and not task.payload.get("seed"):
            outcome.count("skipped:host-budget")
            return
        outcome.spawned.append(task)
        if depth < extent.deepest:
            # A retry, or a slower host, may find a short path to a page that a long one has already reached.
            payload = {"url": task.key, "depth": depth}
            outcome.spawned.append(Task(SHORTCUT, f"{task.key} at {depth}", task.lane, payload, _AFTER_PAGES))
        extent.deepest = max(extent.deepest, depth)

    async def take_shortcut(self, task: Task) -> Outcome:
        """Follow a page's leads anew from a lesser depth, with no request. It runs once its lane has no page left."""
        context, url, depth = self._context, task.payload["url"], depth_of(task)
        outcome = Outcome()
        if leads := await visits.leads_if_deeper(context.reader, context.session_id, task.lane, url, depth):
            outcome.writes.append(
                partial(visits.bring_up, session_id=context.session_id, lane=task.lane, url=url, depth=depth)
            )
            await self.follow(task, unpack(leads), outcome)
        return outcome


def _priority(depth: int, way: Way) -> int:
    return depth * _RANKS_A_DEPTH + _RANKS.get(way, 0)


def _payload(lead: Lead, nesting: int) -> dict[str, Any]:
    if lead.way == Way.OWN_FEED:
        return {OWN_FEED: True}
    if lead.way not in _ENTRIES:
        return {"nesting": nesting} if lead.way == Way.NEXT_PAGE else {}
    payload = {"nesting": nesting + 1, "published": lead.published, "in_feed": lead.way == Way.FEED_ENTRY}
    return payload | {FEED_TEXT: lead.html} if lead.html else payload
