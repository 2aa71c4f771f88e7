"""The visit of one URL: clear it, fetch it, read it, and queue what it leads to."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from urllib.parse import urlsplit

from harvester.errors import NotYet, Skipped, TaskError, TransientError
from harvester.fetch.reply import NOT_MODIFIED, Reply
from harvester.fetch.tdm import TDM_FIELD
from harvester.fetch.urls import normalise, site_of
from harvester.readers.listings.leads import Lead, Leads, Way, pack, unpack
from harvester.readers.page import Failure, Page, timestamp
from harvester.sources.context import SessionContext
from harvester.sources.crawl.challenges import BOT_CHALLENGE, Challenges
from harvester.sources.crawl.content import HTML, Content, Fetched, content_of
from harvester.sources.crawl.frontier import FEED_TEXT, OWN_FEED, URL, Extent, Frontier, depth_of
from harvester.sources.crawl.liveness import proof_of_life, with_own_feeds
from harvester.sources.crawl.redirects import Redirects, address_of, request_of
from harvester.sources.crawl.revisits import Revisits, conditions
from harvester.sources.crawl.scope import OUT_OF_SCOPE, Scope
from harvester.sources.outcome import Outcome
from harvester.sources.scanning import scan_page
from storage import visits
from storage.tasks import Task
from storage.visits import Visit

log = logging.getLogger(__name__)

_UNWANTED = ("tdm-reserved", "excluded", "host-budget")
"""The reasons for which an entry's text is not read from its feed either."""


class Crawl:
    def __init__(self, context: SessionContext, scope: Scope) -> None:
        self.frontier = Frontier(context, scope)
        self._context = context
        self._redirects = Redirects(context.fetcher.cookies)
        self._revisits = Revisits(context)
        self._challenges = Challenges()

    async def visit(self, task: Task) -> Outcome:
        try:
            return await self._visit(task)
        except TaskError as error:
            if error.reason == BOT_CHALLENGE:
                self._challenges.note_challenge(task.lane)
            is_retried = isinstance(error, TransientError) and task.attempts < self._context.settings.retries
            if FEED_TEXT in task.payload and not is_retried and error.reason not in _UNWANTED:
                # Committed apart, so that the task still ends as a failure that can be tried again.
                outcome = Outcome()
                if await self._read_feed_text(task, outcome):
                    await self._context.checkpoint(task, outcome, _without_feed_text(task).payload)
            raise

    async def _visit(self, task: Task) -> Outcome:
        context, url, crawling = self._context, address_of(task), task.kind == URL
        clearance = await context.fetcher.clear(request_of(task))
        purpose = self._revisits.purpose(indexing=context.indexing and crawling)
        last = await self._revisits.last(url, purpose, with_leads=self._needs_links(task))
        outcome = Outcome()
        with self._allowance(task, await self.frontier.extent(task.lane), outcome):
            reply = await context.fetcher.get(request_of(task), conditions(last))
            if reply.location:
                return await self._redirect(task, reply.location, outcome)
            if last and reply.status == NOT_MODIFIED:
                outcome.count("unchanged")
                content, visit = Content(leads=unpack(last.leads)), last
                is_listing = any(lead.way not in (Way.ANNOUNCED, Way.REDIRECT) for lead in content.leads.others)
                outcome.proof_of_life = proof_of_life(task, content.leads, is_listing or None)
            else:
                content = await self._read(task, reply, clearance.reservation, outcome)
                visit = Visit(url, purpose, reply.header("ETag"), reply.header("Last-Modified"), content.packed_leads)
        if content.lacks_feed_text:
            await self._read_feed_text(task, outcome)
        if content.texts and not await self._read_texts(task, content, outcome):
            # A 304 must not stand for entries that were left unread.
            visit = Visit(url, purpose, leads=visit.leads)
        self._record(task, visit, outcome)
        if crawling:
            announced = clearance.sitemaps if task.payload.get("seed") else ()
            sitemaps = [Lead(found, Way.ANNOUNCED) for one in announced if (found := normalise(one, url))]
            leads = with_own_feeds(content.leads) if self._finds_feeds(task) else content.leads
            await self.frontier.follow(task, Leads(leads.links, (*sitemaps, *leads.others)), outcome)
        return outcome

    def _finds_feeds(self, task: Task) -> bool:
        return self._context.settings.find_feeds and "seed" in task.payload

    def _needs_links(self, task: Task) -> bool:
        return task.kind == URL and (self._context.settings.depth > 0 or self._finds_feeds(task))

    @contextmanager
    def _allowance(self, task: Task, extent: Extent, outcome: Outcome) -> Iterator[None]:
        """Reserve a place in the host's budget and in the session's, and give back what was not used."""
        context = self._context
        extent.deepest = max(extent.deepest, depth_of(task))
        if task.kind == URL and not task.payload.get("seed") and extent.read >= context.settings.max_pages_per_host:
            raise Skipped("host-budget")
        if not context.budget.take():
            # The task that holds the last page may yet fail and give it back.
            raise NotYet
        extent.read += 1
        try:
            yield
        except BaseException:
            extent.read -= 1
            raise
        finally:
            if not (outcome.findings or outcome.documents):
                context.budget.give_back()

    async def _redirect(self, task: Task, location: str, outcome: Outcome) -> Outcome:
        hop = self._redirects.next_hop(task, location)
        outcome.count("redirects")
        if task.kind != URL:
            outcome.spawned.append(hop)
            return outcome
        lead = Lead(address_of(hop), Way.REDIRECT)
        as_what = lead._replace(way=Way.OWN_FEED) if OWN_FEED in task.payload else lead
        if (refusal := self.frontier.scope.refusal(as_what)) == OUT_OF_SCOPE and task.payload.get("named"):
            raise TaskError(refusal, f"it redirects to {lead.url}: name that URL, or add --scope any")
        if refusal:
            raise Skipped(refusal, f"it redirects to {lead.url}")
        # Many entries may lead to one consent page, which is fetched only once.
        if FEED_TEXT in task.payload and _place_of(lead.url) != _place_of(address_of(task)):
            await self._read_feed_text(task, outcome)
            hop = _without_feed_text(hop)
        self._record(task, Visit(address_of(task), "", leads=pack(Leads(others=(lead,)))), outcome)
        await self.frontier.spawn(hop, outcome)
        return outcome

    async def _read(self, task: Task, reply: Reply, reservation: str, outcome: Outcome) -> Content:
        context, url, published = self._context, address_of(task), task.payload.get("published")
        index = context.indexing and task.kind == URL
        # The index keeps one date, which hides the page's own: a feed's will do, a sitemap's last change will not.
        date = published if index and task.payload.get("in_feed") else None
        links = self._needs_links(task)
        content_type = reply.header("Content-Type")
        page = Page(url, site_of(url), reply.body, timestamp(), content_type, date, index, links, listed=published)
        reservations = (reservation, *reply.headers.getall(TDM_FIELD, ()))
        robots_tags = tuple(reply.headers.getall("X-Robots-Tag", ()))
        fetched = Fetched(page, reservations, robots_tags, task.payload.get(FEED_TEXT, ""))
        (content,) = await context.scans.map(content_of, [fetched])
        if isinstance(content, TaskError):
            raise content
        outcome.proof_of_life = proof_of_life(task, content.leads, content.reading is None)
        if content.reading:
            outcome.add(content.reading)
            self._challenges.note_page(task.lane, content.marks)
        else:
            outcome.count("listings")
            outcome.count("dropped:entries", content.dropped_entries)
        if content.unreadable_date:
            log.warning("%s has dates that cannot be read or believed, such as %r", url, content.unreadable_date)
        if content.damage:
            outcome.failures.append(Failure(url, "bad-feed", content.damage))
        return content

    async def _read_texts(self, task: Task, content: Content, outcome: Outcome) -> bool:
        """Scan what a feed carries of the pages that will not be fetched. Says whether the budget covered them all."""
        # Of the entries that share a link, only the first goes with it.
        carried = {lead.url: lead.html for lead in reversed(content.leads.others)}
        for number, entry in enumerate(content.texts, 1):
            refusal = entry.url and self.frontier.scope.refusal(Lead(entry.url, Way.FEED_ENTRY))
            if refusal in _UNWANTED or (not refusal and carried.get(entry.url) == entry.html):
                continue
            url = entry.url or f"{address_of(task)}#{number}"
            if not await self._scan(task, url, entry.html, entry.published, outcome):
                return False
        return True

    async def _read_feed_text(self, task: Task, outcome: Outcome) -> bool:
        """Scan what a feed carries of a page that does not give it."""
        # The index holds one text for each URL.
        url = address_of(task) + "#feed" * bool(outcome.documents)
        is_read = await self._scan(task, url, task.payload[FEED_TEXT], task.payload["published"], outcome)
        outcome.count("feed-texts", is_read)
        return is_read

    async def _scan(self, task: Task, url: str, html: str, published: str | None, outcome: Outcome) -> bool:
        """Says whether the budget allowed it."""
        context, index = self._context, self._context.indexing and task.kind == URL
        if not context.budget.take():
            return False
        page = Page(url, site_of(url), html.encode(errors="replace"), timestamp(), HTML, published, index)
        reading = await scan_page(context.scans, page)
        outcome.add(reading)
        if reading.failure:
            context.budget.give_back()
        return True

    def _record(self, task: Task, visit: Visit, outcome: Outcome) -> None:
        # A page that the user named, read with no link followed, leaves nothing to remember but its validators.
        if visit.etag or visit.last_modified or visit.leads is not None or "nesting" in task.payload:
            session_id = self._context.session_id
            outcome.writes.append(
                partial(visits.add, session_id=session_id, lane=task.lane, depth=depth_of(task), visit=visit)
            )


def _without_feed_text(task: Task) -> Task:
    return replace(task, payload={name: value for name, value in task.payload.items() if name != FEED_TEXT})


def _place_of(url: str) -> tuple[str, str]:
    """What stays the same when a page moves to https, to `www.` or behind a slash."""
    parts = urlsplit(url)
    return parts.path.rstrip("/"), parts.query
