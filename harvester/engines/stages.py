"""The two stages of a session that use engines: finding candidates, then confirming them."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from importlib import import_module

from harvester.engines import hits
from harvester.engines.coinage import COINAGE, Coinage
from harvester.engines.confirmation import CONFIRMATION, Confirmation
from harvester.engines.engine import Engine
from harvester.engines.fanout import SUB_QUERY, FanOut
from harvester.engines.known import KnownWords
from harvester.engines.listing import LISTING, Listing
from harvester.engines.local import LocalEngine
from harvester.engines.names import Address, address_of, check
from harvester.run import Handler, Run
from morphology.errors import InputError
from morphology.lexicon import load_lexicon
from morphology.pairs import read_pairs
from morphology.prediction import BasePredictor
from storage import index
from storage.tasks import Task

__all__ = ["Engines", "check", "open_engines"]

# Each is imported when it is named, since building its models of replies takes time.
_REMOTE = {"mediawiki": "MediaWiki", "opensearch": "OpenSearch", "searxng": "SearXNG"}


class Engines:
    def __init__(self, run: Run, finder: Engine | None, confirmer: Engine | None) -> None:
        self._run = run
        self._finding: FanOut | Listing | Coinage | None = None
        self._confirming: Confirmation | None = None
        self.handlers: dict[str, Handler] = {
            hits.INDEXED_PAGE: partial(hits.scan_indexed_page, run),
            hits.ENGINE_TEXT: partial(hits.scan_engine_text, run),
        }
        if confirmer is None:
            return
        setup = run.setup
        lexicon = load_lexicon(setup.profile, setup.lexicons, setup.known)
        pairs = [pair for path in setup.pairs for pair in read_pairs(path, setup.profile)]
        predictor = BasePredictor(lexicon, setup.profile, [*pairs, *setup.accepted])
        self._confirming = Confirmation(run, confirmer, predictor)
        self.handlers[CONFIRMATION] = self._confirming.handle
        if finder:
            fan_out = FanOut(run, finder, KnownWords(lexicon, setup.profile))
            listing, coinage = Listing(run, finder), Coinage(run, finder, lexicon, predictor)
            self.handlers |= {SUB_QUERY: fan_out.handle, LISTING: listing.handle, COINAGE: coinage.handle}
            self._finding = fan_out if finder.abilities.wildcards else listing if finder.abilities.listing else coinage

    async def fan_out(self) -> AsyncIterator[Task]:
        if self._run.settings.engine == "local":
            await _check_index(self._run)
        if self._finding:
            async for task in self._finding.tasks():
                yield task

    async def confirmations(self) -> AsyncIterator[Task]:
        if self._confirming:
            async for task in self._confirming.tasks():
                yield task


@asynccontextmanager
async def open_engines(run: Run) -> AsyncIterator[Engines]:
    """Raises `HarvestError` if one is down, before the session reads anything."""
    settings = run.settings
    check(settings)
    finder, confirmer = settings.engine, settings.confirm_with or settings.engine
    if settings.index_only:
        finder = confirmer = None
    elif "local" in (finder, confirmer) and not (run.indexing and (settings.sources or settings.urls)):
        await _check_index(run)
    async with AsyncExitStack() as stack:
        names = dict.fromkeys(name for name in (finder, confirmer) if name)
        engines = {name: await stack.enter_async_context(_engine(name, run)) for name in names}
        yield await asyncio.to_thread(Engines, run, engines.get(finder or ""), engines.get(confirmer or ""))


def _engine(name: str, run: Run) -> Engine:
    if name == "local":
        return LocalEngine(run.reader)
    address = address_of(name, run.settings)
    engine: Callable[[Address, Run], Engine] = getattr(
        import_module(f"harvester.engines.{address.kind}"), _REMOTE[address.kind]
    )
    return engine(address, run)


async def _check_index(run: Run) -> None:
    if not await index.is_empty(run.reader):
        return
    if run.indexing and (run.settings.sources or run.settings.urls):
        raise InputError("the local engine's index is empty: none of the sources gave a readable page")
    raise InputError("the local engine's index is empty: fill it with `webaffix index SOURCE` first")
