"""The fan-out: `abc*suffix` for each trigram and ending, and `anti*` for a prefix, each refined while saturated.

A refinement follows from its parent's payload and reply alone, so a resumed session asks what an unbroken one does.
"""

from collections.abc import AsyncIterator, Iterable
from dataclasses import replace
from functools import partial
from string import ascii_lowercase

from harvester.sources.context import SessionContext
from harvester.sources.engines.engine import Engine, Pattern, Results, Together, TooBroad
from harvester.sources.engines.hits import Inquiry
from harvester.sources.engines.known import TRIGRAM, KnownWords
from harvester.sources.engines.triage import Triage
from harvester.sources.outcome import Outcome
from morphology.spelling import unaccented
from storage.tasks import Task

SUB_QUERY = "sub-query"
LONGEST_PREFIX = 6
MOST_FOUND = 200
"""Words left out because they were already found; past that many, a longer prefix is cheaper."""
REFINEMENT_DELAY = 20
"""In trigrams: a refinement of a likely one comes before the first query of an unlikely one."""
UNATTESTED_DELAY = 2000


class FanOut:
    def __init__(self, context: SessionContext, engine: Engine, known: KnownWords) -> None:
        self._context = context
        self._engine = engine
        self._known = known
        self._triage = Triage(context)

    async def tasks(self) -> AsyncIterator[Task]:
        if self._known.everything and self._engine.abilities.vocabulary:
            unknown = {
                word[:TRIGRAM] async for word in self._engine.vocabulary([""]) if word not in self._known.lexicon
            }
            for rank, trigram in enumerate(self._known.likeliest_first(filter(str.isalpha, unknown))):
                yield self._task(Pattern(trigram, ""), rank)
            return
        for prefix in self._known.prefixes:
            yield self._task(Pattern(prefix, ""), 0)
        endings = await self._endings_by_trigram() if self._known.suffixes else {}
        for rank, trigram in enumerate(self._known.likeliest_first(endings)):
            for ending in self._known.suffixes:
                if ending in endings[trigram]:
                    yield self._task(Pattern(trigram, ending), rank * self._known.rarity(ending))

    async def _endings_by_trigram(self) -> dict[str, set[str]]:
        """An engine that lists its words is spared the sub-queries that would find nothing new."""
        wanted, lexicon = set(self._known.suffixes), self._known.lexicon
        if not self._engine.abilities.vocabulary:
            return {trigram: wanted for trigram in lexicon.trigrams() if trigram.isalpha() and trigram.islower()}
        endings: dict[str, set[str]] = {}
        async for word in self._engine.vocabulary(wanted):
            if word not in lexicon:
                endings.setdefault(word[:TRIGRAM], set()).update(filter(word.endswith, wanted))
        return endings

    async def handle(self, task: Task) -> Outcome:
        pattern = Pattern(task.payload["prefix"], task.payload["ending"], tuple(task.payload["found"]))
        inquiry = Inquiry(self._context, self._engine, task, self._known.suffixes.get(pattern.ending, ""))
        query = self._query(pattern)
        if not await self._settle(pattern, query, inquiry) and self._can_lengthen(pattern):
            await self._lengthen(pattern, query, inquiry)
        return inquiry.outcome

    async def _settle(self, pattern: Pattern, query: Pattern, inquiry: Inquiry) -> bool:
        """Ask, and say whether this prefix will do."""
        if not self._engine.fits(query) and self._can_lengthen(pattern):
            return False
        try:
            results = await inquiry.ask(self._trimmed(query), "queries", inquiry.task.payload["cursor"])
        except TooBroad:
            if query.without and self._can_lengthen(pattern):
                return False
            raise
        await self._triage.keep(inquiry, results, partial(_matching, pattern))
        if not results.saturated:
            return True
        inquiry.outcome.count("saturated", suffix=inquiry.suffix)
        if again := self._again(pattern, query, results, inquiry.task.priority + REFINEMENT_DELAY):
            inquiry.outcome.spawned.append(again)
        return again is not None

    def _query(self, pattern: Pattern) -> Pattern:
        known = self._known.matching(pattern.prefix, pattern.ending, fold_accents=self._engine.abilities.folds_accents)
        return replace(pattern, without=(*pattern.without, *known))

    def _trimmed(self, query: Pattern) -> Pattern:
        while query.without and not self._engine.fits(query):
            query = replace(query, without=query.without[:-1])
        return query

    def _again(self, pattern: Pattern, query: Pattern, results: Results, priority: int) -> Task | None:
        """The same pattern without the words just found, if there are any and the engine has room for them."""
        if results.cursor:
            return self._task(pattern, priority, results.cursor)
        found = _matching(pattern, (word for hit in results.hits for word in hit.words)) - set(query.without)
        refined = replace(pattern, without=tuple(sorted({*pattern.without, *found})))
        if found and len(refined.without) <= MOST_FOUND and self._engine.fits(self._query(refined)):
            return self._task(refined, priority)
        return None

    def _can_lengthen(self, pattern: Pattern) -> bool:
        """Only along the lexicon, which bounds the work when an engine calls every reply saturated."""
        wanted = (len(one) for one in self._known.prefixes if not pattern.ending and pattern.prefix.startswith(one))
        longest = max(LONGEST_PREFIX, max(wanted, default=0) + TRIGRAM)
        return len(pattern.prefix) < longest and any(self._known.lexicon.forms(pattern.prefix))

    async def _lengthen(self, pattern: Pattern, query: Pattern, inquiry: Inquiry) -> None:
        attested = self._known.next_letters(pattern.prefix)
        for letter in sorted(attested | set(ascii_lowercase if unaccented(pattern.prefix).isascii() else "")):
            longer = Pattern(pattern.prefix + letter, pattern.ending)
            longer = replace(longer, without=tuple(sorted(_matching(longer, pattern.without))))
            delay = REFINEMENT_DELAY if letter in attested else UNATTESTED_DELAY
            inquiry.outcome.spawned.append(self._task(longer, inquiry.task.priority + delay))
        # No longer prefix finds the word in which the star stands for nothing.
        if (shortest := pattern.prefix + pattern.ending) not in query.without:
            inquiry.keep(await inquiry.ask(Together(((shortest,),)), "queries"))

    def _task(self, pattern: Pattern, priority: int, cursor: str = "") -> Task:
        """Its payload has only the words found so far: the known ones are added when it runs."""
        key = str(pattern)
        if cursor:
            key += f" after {cursor}"
        if pattern.without:
            key += f" less {len(pattern.without)} found"
        payload = {"prefix": pattern.prefix, "ending": pattern.ending, "found": pattern.without, "cursor": cursor}
        return Task(SUB_QUERY, key, self._engine.lane, payload, priority)


def _matching(pattern: Pattern, words: Iterable[str]) -> set[str]:
    start, end = unaccented(pattern.prefix), unaccented(pattern.ending)
    return {word for word in words if unaccented(word).endswith(end) and unaccented(word).startswith(start)}
