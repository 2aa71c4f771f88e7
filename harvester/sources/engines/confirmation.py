"""Look for pages where a candidate meets a form of its base: `(noun forms) AND (base forms)`, split to fit."""

from collections.abc import AsyncIterator, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from harvester.sources.context import SessionContext
from harvester.sources.engines.engine import Engine, Together
from harvester.sources.engines.hits import Inquiry
from harvester.sources.outcome import Outcome
from morphology.formation.prediction import BasePredictor
from morphology.lexicon.lexicon import Lexicon
from storage import lookups
from storage.tasks import Task

CONFIRMATION = "confirmation"
MOST_QUERIES = 100
"""For one candidate."""
FEW_QUERIES = 16
"""For one that may be on no more pages than were found."""
FEW_PAGES = 2
"""For each candidate, under `--max-pages`."""


class Confirmation:
    def __init__(self, context: SessionContext, engine: Engine, lexicon: Lexicon, predictor: BasePredictor) -> None:
        self._context = context
        self._engine = engine
        self._lexicon = lexicon
        self._predictor = predictor

    async def tasks(self) -> AsyncIterator[Task]:
        async for row in lookups.unconfirmed(self._context.reader, self._context.session_id):
            analysed = {} if row["suffix"] else {"forms": row["forms"], "base": row["base"]}
            payload = {"suffix": row["suffix"], **analysed}
            yield Task(CONFIRMATION, row["word"], self._engine.lane, payload, round(-1000 * row["score"]))

    async def handle(self, task: Task) -> Outcome:
        own = task.payload.get("forms") or [task.key + self._context.setup.profile.plural]
        nouns = tuple(dict.fromkeys((task.key, *own)))
        inquiry = Inquiry(self._context, self._engine, task, task.payload["suffix"], expect=nouns)
        forms = self._forms(task.key) if task.payload["suffix"] else self._forms_of(task.payload["base"])
        if not forms:
            return inquiry.outcome
        is_short, most_queries = self._context.budget.left is not None, MOST_QUERIES
        wanted = FEW_PAGES if is_short else self._context.settings.pages_per_query
        if self._engine.abilities.grouping:
            queries = self._grouped(nouns, forms)
        else:
            frequent, most_queries = await self._ask_alone(nouns, inquiry, wanted)
            queries = (Together(((noun,), (form,))) for form in forms for noun in frequent)
        pages: set[str] = set()
        for query in islice(filter(self._engine.fits, queries), most_queries):
            results = await inquiry.ask(query, "confirmations")
            inquiry.keep(replace(results, hits=results.hits[:wanted]))
            pages.update(hit.url for hit in results.hits)
            if len(pages) >= wanted:
                break
        return inquiry.outcome

    def _forms(self, word: str) -> tuple[str, ...]:
        """The likeliest base first. Of its forms, the lemma and then the short ones, which are the common ones."""
        bases = self._predictor.predict(word)
        ranked = ((base.lemma, *sorted(base.forms, key=lambda form: (len(form), form))) for base in bases)
        return tuple(dict.fromkeys(chain(*ranked)))

    def _forms_of(self, base: str) -> tuple[str, ...]:
        """The base that the judge gave to a word with no wanted suffix."""
        tables = (paradigm.forms(lemma) for lemma, paradigm in self._lexicon.readings(base) if lemma == base)
        return tuple(sorted({base.lower(), *chain(*tables)} - {""}, key=lambda form: (len(form), form)))

    def _grouped(self, nouns: tuple[str, ...], forms: tuple[str, ...]) -> Iterator[Together]:
        query = Together((nouns, forms))
        if self._engine.fits(query) or len(forms) == 1:
            yield query
        else:
            yield from self._grouped(nouns, forms[: len(forms) // 2])
            yield from self._grouped(nouns, forms[len(forms) // 2 :])

    async def _ask_alone(self, nouns: tuple[str, ...], inquiry: Inquiry, wanted: int) -> tuple[Sequence[str], int]:
        """Most new words are on so few pages that all are read. Returns the other forms, and a number of queries."""
        frequent: list[str] = []
        queries = FEW_QUERIES
        for group in [nouns] if self._engine.abilities.alternatives else [(noun,) for noun in nouns]:
            results = await inquiry.ask(Together((group,)), "confirmations")
            is_rare = not results.saturated and len(results.hits) <= wanted
            if is_rare:
                inquiry.keep(results)
            if results.may_go_on or not is_rare:
                frequent += group
                queries = MOST_QUERIES if results.saturated else queries
        return frequent, queries
