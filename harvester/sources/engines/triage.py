"""Choose the hits that are worth fetching, by judging their snippets as pages are judged."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from harvester.errors import ProcessLost
from harvester.readers.page import Page, timestamp
from harvester.sources.context import SessionContext
from harvester.sources.engines.engine import Hit, Results
from harvester.sources.engines.hits import Inquiry
from storage import lookups
from storage.selection import MIN_SCORE
from storage.verdicts import judging
from storage.verdicts.judging import Judging

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

PAGES_A_WORD = 3
HOPELESS = 0.05
"""The score under which a snippet's word gets no page. Its page has more to say for a word than its snippet."""
UNLIKELY = 0.25
"""The same, under `--max-pages`. A word then gets one page, and any more only to confirm it."""


class Glimpse(NamedTuple):
    """What a snippet says of one of its words."""

    word: str
    forms: tuple[str, ...]
    score: float
    has_base: bool


class Triage:
    def __init__(self, context: SessionContext) -> None:
        self._context = context
        self._served: set[str] = set()
        self._turn = asyncio.Lock()

    async def keep(self, inquiry: Inquiry, results: Results, matching: Callable[[Iterable[str]], set[str]]) -> None:
        """`matching` picks the words that the query asked for. A snippet may show none, and then tells nothing."""
        # Hits of the other kinds come with their text, and cost no request.
        shown = [hit for hit in results.hits if type(hit) is Hit and matching(hit.words)]
        inquiry.keep(replace(results, hits=tuple(hit for hit in results.hits if hit not in shown)))
        if shown:
            # One reply at a time, so that a short budget goes to the likelier query and not to the quicker process.
            async with self._turn:
                await self._choose(inquiry, shown, matching)

    async def _choose(self, inquiry: Inquiry, shown: list[Hit], matching: Callable[[Iterable[str]], set[str]]) -> None:
        if (options := await judging.current(self._context.reader)) is None:
            return
        by_word: dict[str, list[tuple[Glimpse, Hit]]] = defaultdict(list)
        seen = await self._context.scans.map(_glimpses, [(options, hit.excerpt) for hit in shown])
        for hit, glimpses in zip(shown, seen, strict=True):
            for glimpse in () if isinstance(glimpses, ProcessLost) else glimpses:
                if matching(part for form in glimpse.forms for part in form.split("-")):
                    by_word[glimpse.word].append((glimpse, hit))
        chosen = set()
        for word, places in by_word.items():
            for glimpse, hit in await self._best(word, places):
                chosen.add(hit)
                inquiry.keep(Results((hit,)), expect=glimpse.forms)
        inquiry.outcome.count("skipped:snippet", len(shown) - len(chosen))

    async def _best(self, word: str, places: list[tuple[Glimpse, Hit]]) -> list[tuple[Glimpse, Hit]]:
        is_short = self._context.budget.left is not None
        hopeful = [place for place in places if place[0].score >= (UNLIKELY if is_short else HOPELESS)]
        hopeful.sort(key=lambda place: (not place[0].has_base, -place[0].score))
        if not (is_short and hopeful):
            return hopeful[:PAGES_A_WORD]
        is_served = word in self._served or await lookups.is_candidate(self._context.reader, word)
        self._served.add(word)
        return [] if is_served and not hopeful[0][0].has_base else hopeful[:1]


def _glimpses(scanner: "Scanner", job: tuple[Judging, str]) -> list[Glimpse]:
    from harvester.judge.preview import preview

    options, snippet = job
    page = Page("snippet", "", snippet.encode(errors="replace"), timestamp(), "text/plain; charset=utf-8")
    findings = scanner.scan(page).findings
    return [
        Glimpse(one.word.word, one.forms, one.word.score, any(pair.score >= MIN_SCORE for pair in one.pairs))
        for one in (preview(options, findings) if findings and findings.observations else ())
    ]
