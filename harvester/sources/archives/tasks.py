"""Archives as sources: a file, a URL, or a whole crawl of Common Crawl. Each commits as it goes."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import aclosing
from functools import cache, partial
from pathlib import Path
from urllib.parse import unquote

from harvester.errors import ProcessLost, Skipped, TaskError
from harvester.fetch.tdm import is_reserved
from harvester.fetch.urls import lane_of, normalise, site_of
from harvester.readers.corpora.corpus import Corpus, Notice
from harvester.readers.corpora.warc.boundaries import slices
from harvester.readers.names import is_download_name
from harvester.readers.page import Failure
from harvester.settings.stored import redacted
from harvester.sources.archives import commoncrawl
from harvester.sources.archives.openers import open_file, open_url
from harvester.sources.archives.parts import Cursor, Opener, Part, Suspect, scan_parts
from harvester.sources.archives.servers import Server
from harvester.sources.context import Handler, SessionContext
from harvester.sources.outcome import Outcome
from harvester.sources.scanning import PATIENCE, TRIES
from storage.tasks import LOCAL, Task

log = logging.getLogger(__name__)

REFUSED = "archives-refused"
DOWNLOADS_A_HOST = 8
"""Common Crawl advises at most ten."""
CAREFUL_RECORDS = 256
"""After a process is lost, this many records are scanned one at a time, to find the page at fault. Each further loss
makes it four times more."""
MOST_NOTICES = 100
SLOWEST_DOWNLOAD = 900.0
"""Seconds without progress, back-off and Retry-After included, after which a download counts as hung."""


def file_task(path: Path, site: str) -> Task:
    return Task("archive", path.as_uri(), LOCAL, {"path": str(path), "site": site})


def _slice_task(whole: Task, span: tuple[int, int]) -> Task:
    return Task("archive", f"{whole.key}#bytes={span[0]}", LOCAL, whole.payload | {"span": span})


def download_task(url: str) -> Task | None:
    """The task of a URL whose name says that it is an archive, a table or a document."""
    key = normalise(url) if is_download_name(url) else None
    return Task("download", key, lane_of(key)) if key else None


def crawl_task(crawl: str) -> Task:
    return Task("commoncrawl", commoncrawl.SCHEME + crawl, LOCAL, {"crawl": crawl})


def _url_task(url: str) -> Task:
    return Task("archive", url, LOCAL, {"site": site_of(url)})


def handlers(context: SessionContext) -> dict[str, Handler]:
    archives = _Archives(context)
    named = {"archive": archives.read, "download": archives.clear, "commoncrawl": archives.list_crawl}
    return {kind: partial(_counting_failures, handler) for kind, handler in named.items()}


async def _counting_failures(handler: Handler, task: Task) -> Outcome:
    try:
        return await handler(task)
    except TaskError as error:
        error.counts["seeds-failed", ""] += not isinstance(error, Skipped)
        raise


class _Archives:
    def __init__(self, context: SessionContext) -> None:
        self._context = context
        most = context.settings.connections or (
            DOWNLOADS_A_HOST if context.cluster else min(DOWNLOADS_A_HOST, context.settings.jobs)
        )
        self._server = cache(lambda host: Server(host, context.settings, most))
        self._told: set[str] = set()

    def _tell(self, url: str, notice: Notice) -> None:
        """Once, since the files of a corpus are alike."""
        if notice.text not in self._told and len(self._told) < MOST_NOTICES:
            self._told.add(notice.text)
            name = unquote(url.partition("?")[0].rpartition("/")[2])
            log.log(logging.WARNING if notice.is_warning else logging.INFO, "%s: %s.", name, notice.text)

    async def clear(self, task: Task) -> Outcome:
        """robots.txt and the mining opt-out hold for an archive as for a page.

        Common Crawl's files are there to be downloaded: its robots.txt only keeps search engines from them.
        """
        if not commoncrawl.is_file_of(task.key):
            try:
                if is_reserved([(await self._context.fetcher.clear(task.key)).reservation]):
                    raise Skipped("tdm-reserved", "the site reserves its text and data mining rights")
            except Skipped as skipped:
                log.warning("%s is not read: %s", task.key, skipped)
                skipped.counts[REFUSED, ""] += 1
                raise
            await self._server(task.lane).gap.restart()
        return Outcome(spawned=[_url_task(task.key)])

    async def list_crawl(self, task: Task) -> Outcome:
        mirror = self._context.settings.commoncrawl_url and redacted(self._context.settings.commoncrawl_url)
        crawl = task.payload["crawl"]
        if crawl == "latest":
            # Its own task, so that a resumed session stays with the crawl that it began.
            return Outcome(spawned=[crawl_task(commoncrawl.latest(await self._get(commoncrawl.catalogue_url(mirror))))])
        urls = commoncrawl.wet_urls(mirror, await self._get(commoncrawl.listing_url(mirror, crawl)))
        return Outcome(
            spawned=[_url_task(url) for url in urls if self._context.settings.is_ours(url.rpartition("/")[2])]
        )

    async def _get(self, url: str) -> bytes:
        from harvester.fetch.download import download

        async def whole() -> bytes:
            body = bytearray()
            async with aclosing(download(self._context.fetcher, url)) as chunks:
                async for chunk in chunks:
                    body += chunk
                    if len(body) > commoncrawl.MAX_LISTING_BYTES:
                        raise TaskError("too-large")
            return bytes(body)

        try:
            return await self._server(lane_of(url)).download(whole, is_crawl=True)
        except TaskError as error:
            raise TaskError(error.reason, f"{url} {error.detail}".strip()) from None

    async def read(self, task: Task) -> Outcome:
        return await (self._read_file(task) if "path" in task.payload else self._read_url(task))

    async def _read_file(self, task: Task) -> Outcome:
        path, span = task.payload["path"], task.payload.get("span")
        if not span and "cursor" not in task.payload and (spans := await asyncio.to_thread(slices, Path(path))):
            return Outcome(spawned=[_slice_task(task, span) for span in spans])
        return await _Progress(self._context, task, partial(open_file, path, span), PATIENCE, self._tell).to_the_end()

    async def _read_url(self, task: Task) -> Outcome:
        host, settings = lane_of(task.key), self._context.settings
        # A worker on another machine gets no credentials but this host's.
        own = tuple(source for source in settings.sources if lane_of(normalise(source) or "http://-/") == host)
        shared = settings.model_copy(update={"sources": own, "engine": None, "confirm_with": None})
        opener = partial(open_url, task.key, shared, self._context.trusted)
        progress = _Progress(self._context, task, opener, SLOWEST_DOWNLOAD, self._tell)
        return await self._server(host).download(progress.to_the_end, is_crawl=commoncrawl.is_file_of(task.key))


class _Progress:
    """One archive's progress, which outlives the processes that scan it."""

    def __init__(
        self, context: SessionContext, task: Task, opener: Opener, patience: float, tell: Callable[[str, Notice], None]
    ) -> None:
        settings = context.settings
        self._corpus = Corpus(
            task.key.partition("#")[0],
            task.payload["site"],
            context.setup.profile,
            settings.max_bytes,
            context.indexing,
            settings.text_field,
            settings.date_field,
        )
        self._context, self._task, self._opener, self._patience, self._tell = context, task, opener, patience, tell
        self._cursor = Cursor(task.payload.get("cursor", 0), task.payload.get("within", 0))
        self._suspect: Suspect | None = None

    async def to_the_end(self) -> Outcome:
        careful, losses, window = 0, 0, CAREFUL_RECORDS
        while not self._context.budget.spent:
            before = self._cursor
            try:
                await self._read(careful)
                break
            except ProcessLost as lost:
                losses = 1 if self._cursor > before else losses + 1
                careful, window = window, 4 * window
                if losses < TRIES:
                    continue
                if not self._suspect or self._suspect.end <= self._cursor:
                    raise
                failure = Failure(self._suspect.url, lost.reason, lost.detail)
                await self._commit(Outcome(failures=[failure]), self._suspect.end)
                careful, losses, window, self._suspect = 0, 0, CAREFUL_RECORDS, None
        outcome = Outcome()
        outcome.count("archives", self._task.payload.get("span", [0])[0] == 0)
        return outcome

    async def _read(self, careful: int) -> None:
        arguments = (self._corpus, self._opener, self._cursor, careful)
        async with aclosing(self._context.bulk.stream(scan_parts, *arguments, patience=self._patience)) as parts:
            async for part in parts:
                self._suspect = part.suspect
                for notice in part.notices:
                    self._tell(self._corpus.url, notice)
                if part.cursor > self._cursor:
                    await self._commit(self._outcome(part), part.cursor)
                if self._context.budget.spent:
                    return

    def _outcome(self, part: Part) -> Outcome:
        outcome = Outcome()
        for reading in part.readings:
            if reading.failure or self._context.budget.take():
                outcome.add(reading)
        if part.batch:
            outcome.batches.append(part.batch)
            outcome.count("pages", part.batch.pages)
        for reason, records in part.skipped.items():
            outcome.skip(reason, records)
        return outcome

    async def _commit(self, outcome: Outcome, cursor: Cursor) -> None:
        self._cursor = cursor
        progress = {"cursor": cursor.records, "within": cursor.within}
        await self._context.checkpoint(self._task, outcome, self._task.payload | progress)
