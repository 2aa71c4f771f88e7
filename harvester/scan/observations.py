"""Record each place where an unknown form stands: its sentence, its date, and what every context filter saw."""

from collections.abc import Iterator
from itertools import chain, groupby
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from filters.context.pipeline import ContextFilters
from filters.context.signs import AGAINST_ANY_WORD, Cue
from harvester.readers.document import Document
from harvester.scan.sentences import Sentence, sentence_around
from harvester.scan.tokens import Tokens
from harvester.scan.unknown import Span
from storage.facts.records import Observation

SHORT_SENTENCE = 40
MAX_LOOKALIKES = 5


class Use(NamedTuple):
    start: int
    end: int
    signs: int
    sentence: Sentence


def use_at(span: Span, document: Document, filters: ContextFilters) -> Use:
    sentence = sentence_around(document.text, *span)
    signs = filters.signs(document.hit(*span)) | Cue.SHORT_SENTENCE * (len(sentence.text) < SHORT_SENTENCE)
    return Use(*span, signs | Cue.CUT * sentence.is_cut, sentence)


def is_unopposed(use: Use) -> bool:
    return not use.signs & AGAINST_ANY_WORD


class Lookalikes:
    """The page's words of which a form may be a misspelling. Which is the likely one depends on the lexicon."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self._by_length: dict[int, dict[int, list[str]]] = {}

    def of(self, form: str, offset: int) -> str:
        edits = 1 if len(form) < 7 else 2 if len(form) < 10 else 3
        if id(tokens := self._tokens.around(offset)) not in self._by_length:
            self._by_length[id(tokens)] = {size: list(alike) for size, alike in groupby(sorted(tokens, key=len), len)}
        sizes = range(len(form) - edits, len(form) + edits + 1)
        words = list(chain.from_iterable(filter(None, map(self._by_length[id(tokens)].get, sizes))))
        found = process.extract(form, words, scorer=OSA.distance, score_cutoff=edits, limit=None)
        nearest = sorted((distance, word) for word, distance, _ in found if word.lower() not in form)
        return " ".join([word for _, word in nearest[:MAX_LOOKALIKES]])


def observations_of(form: str, uses: list[Use], document: Document, lookalikes: Lookalikes) -> Iterator[Observation]:
    alike = lookalikes.of(form, uses[0].start) if any(map(is_unopposed, uses)) else ""
    for start, end, signs, sentence in uses:
        written, date = document.text[start:end], document.date_at(start)
        yield Observation(form, sentence.fingerprint, signs, written, sentence.text, sentence.start, date, alike)
