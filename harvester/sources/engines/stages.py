"""The two stages of a session that use engines: finding candidates, then confirming them."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from importlib import import_module

from harvester.errors import Skipped, TaskError
from harvester.sources.context import Handler, SessionContext
from harvester.sources.engines import hits
from harvester.sources.engines.coinage import COINAGE, Coinage
from harvester.sources.engines.confirmation import CONFIRMATION, Confirmation
from harvester.sources.engines.engine import Engine
from harvester.sources.engines.fanout import SUB_QUERY, FanOut
from harvester.sources.engines.known import KnownWords
from harvester.sources.engines.listing import LISTING, Listing
from harvester.sources.engines.local import LocalEngine
from harvester.sources.engines.names import Address, address_of, check
from harvester.sources.outcome import Outcome
from morphology.errors import InputError
from morphology.formation.pairs import read_pairs
from morphology.formation.prediction import BasePredictor
from morphology.lexicon.lexicon import load_lexicon
from storage import index, lookups
from storage.tasks import Task

__all__ = ["Engines", "check", "open_engines"]

log = logging.getLogger(__name__)

LONG_RUN = 200
"""Queries."""
CONFIRMATION_SHARE = 5
"""One page in so many."""

# Each is imported when it is named, since building its models of replies takes time.
_REMOTE = {"mediawiki": "MediaWiki", "opensearch": "OpenSearch", "searxng": "SearXNG"}


class Engines:
    def __init__(
        self,
        context: SessionContext,
        finder: Engine | None,
        confirmer: Engine | None,
        accepted: Sequence[tuple[str, str]],
    ) -> None:
        self._context = context
        self._finder, self._confirmer = finder, confirmer
        self._engines = {engine for engine in (finder, confirmer) if engine}
        self._finding: FanOut | Listing | Coinage | None = None
        self._confirming: Confirmation | None = None
        self.handlers: dict[str, Handler] = {
            hits.INDEXED_PAGE: partial(hits.scan_indexed_page, context),
            hits.ENGINE_TEXT: partial(hits.scan_engine_text, context),
        }
        if confirmer is None:
            return
        setup, settings = context.setup, context.settings
        lexicon = load_lexicon(setup.profile, settings.lexicon, settings.known)
        pairs = [pair for path in settings.pairs for pair in read_pairs(path, setup.profile)]
        predictor = BasePredictor(lexicon, setup.profile, [*pairs, *accepted])
        self._confirming = Confirmation(context, confirmer, lexicon, predictor)
        self.handlers[CONFIRMATION] = self._confirming.handle
        if finder:
            fan_out = FanOut(context, finder, KnownWords(lexicon, setup.profile, setup.targets))
            listing, coinage = Listing(context, finder), Coinage(context, finder, lexicon, predictor)
            self.handlers |= {SUB_QUERY: fan_out.handle, LISTING: listing.handle, COINAGE: coinage.handle}
            self._finding = fan_out if finder.abilities.wildcards else listing if finder.abilities.listing else coinage

    async def read_hit(self, read: Handler, task: Task) -> Outcome:
        """A wiki's pages go down with its engine. Such a page is no dead link, and stays in the queue for `resume`."""
        if task.payload["expect"] and await lookups.is_settled(self._context.reader, task.payload["expect"]):
            raise Skipped("settled")
        try:
            return await read(task)
        except TaskError as error:
            if not isinstance(error, Skipped):
                for engine in self._engines:
                    await engine.check_host(task.lane)
            raise

    async def fan_out(self) -> AsyncIterator[Task]:
        if self._context.settings.engine == "local":
            await _check_index(self._context)
        if self._finding:
            queries = 0
            async for task in self._finding.tasks():
                if self._context.settings.is_ours(task.key):
                    queries += 1
                    yield task
            self._announce(queries)

    def _announce(self, queries: int) -> None:
        if not (self._finder and self._finder.seconds_a_query and queries >= LONG_RUN):
            return
        budget, hours = self._context.settings.max_pages, queries * self._finder.seconds_a_query / 3600
        end = (
            f"It ends sooner if it reads {budget:,} pages" if budget else "Refinements and the hits' pages come on top"
        )
        log.info(f"The search takes {queries:,} requests, or about {hours:.1f} hours at this pace. {end}.")
        if self._finder.name.startswith("mediawiki:"):
            log.info("A dump is read much faster, and Wikimedia prefers it: download one, and harvest that file.")

    def reserve(self, budget: int) -> int:
        """The pages that finding leaves to confirmation. The embedded engine finds a word's pages all at once."""
        return budget // CONFIRMATION_SHARE if self._confirmer and self._confirmer.seconds_a_query else 0

    async def confirmations(self) -> AsyncIterator[Task]:
        if self._confirming:
            async for task in self._confirming.tasks():
                yield task


@asynccontextmanager
async def open_engines(context: SessionContext) -> AsyncIterator[Engines]:
    """Raises `HarvestError` if one is down, before the session reads anything."""
    settings = context.settings
    check(settings)
    finder, confirmer = settings.engine, settings.confirm_with or settings.engine
    if settings.index_only:
        finder = confirmer = None
    elif "local" in (finder, confirmer) and not (context.indexing and (settings.sources or settings.urls)):
        await _check_index(context)
    async with AsyncExitStack() as stack:
        names = dict.fromkeys(name for name in (finder, confirmer) if name)
        engines = {name: await stack.enter_async_context(_engine(name, context)) for name in names}
        accepted = await lookups.accepted_pairs(context.reader)
        yield await asyncio.to_thread(
            Engines, context, engines.get(finder or ""), engines.get(confirmer or ""), accepted
        )


def _engine(name: str, context: SessionContext) -> Engine:
    if name == "local":
        return LocalEngine(context.reader)
    address = address_of(name, context.settings)
    engine: Callable[[Address, SessionContext], Engine] = getattr(
        import_module(f"harvester.sources.engines.{address.kind}"), _REMOTE[address.kind]
    )
    return engine(address, context)


async def _check_index(context: SessionContext) -> None:
    if not await index.is_empty(context.reader):
        return
    if context.indexing and (context.settings.sources or context.settings.urls):
        raise InputError("the local engine's index is empty: none of the sources gave a readable page")
    raise InputError("the local engine's index is empty: fill it with `webaffix index SOURCE` first")
