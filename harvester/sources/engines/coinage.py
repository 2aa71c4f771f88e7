"""Generate and test, for an engine without wildcards: coin words from known bases, and search for each."""

import asyncio
from collections.abc import AsyncIterator, Iterator, Sequence

from harvester.sources.context import SessionContext
from harvester.sources.engines.engine import Engine, Together
from harvester.sources.engines.hits import Inquiry
from harvester.sources.outcome import Outcome
from morphology.formation.prediction import BasePredictor
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category
from storage.tasks import Task

COINAGE = "coinage"
COMMON = 4.0
"""The Zipf frequency from which a word is tried with a prefix."""
_PREFIXED = (Category.NOUN, Category.ADJECTIVE, Category.VERB)


class Coinage:
    def __init__(self, context: SessionContext, engine: Engine, lexicon: Lexicon, predictor: BasePredictor) -> None:
        self._context = context
        self._engine = engine
        self._lexicon = lexicon
        self._predictor = predictor

    async def tasks(self) -> AsyncIterator[Task]:
        profile, targets = self._context.setup.profile, self._context.setup.targets
        for task in self._prefixed(targets.prefixes + profile.prefixes * targets.everything):
            yield task
        for base in self._lexicon.lemmas(profile.base_category) if targets.suffixes else ():
            for word, score in self._predictor.coin(base):
                if word not in self._lexicon and (wanted := profile.lemma_of(word)):
                    yield Task(COINAGE, word, self._engine.lane, {"suffix": wanted[1]}, round(-1000 * score))
            await asyncio.sleep(0)

    def _prefixed(self, prefixes: Sequence[str]) -> Iterator[Task]:
        """Each prefix on the common nouns, adjectives and verbs, the commonest first."""
        if not prefixes:
            return
        for base, zipf in Frequencies((self._context.setup.profile.language,), "best").listed():
            if zipf >= COMMON and len(base) > 3 and any(self._lexicon.paradigm(base, one) for one in _PREFIXED):
                for word in (prefix + base for prefix in prefixes):
                    if word not in self._lexicon:
                        yield Task(COINAGE, word, self._engine.lane, {"suffix": ""}, round(-100 * zipf))

    async def handle(self, task: Task) -> Outcome:
        forms = tuple(dict.fromkeys((task.key, task.key + self._context.setup.profile.plural)))
        inquiry = Inquiry(self._context, self._engine, task, task.payload["suffix"], expect=forms)
        # Most coined words are on no page, and a second query for the plural would double the cost of learning so.
        query = Together((forms if self._engine.abilities.alternatives else forms[:1],))
        if self._engine.fits(query):
            inquiry.keep(await inquiry.ask(query, "queries"))
        return inquiry.outcome
