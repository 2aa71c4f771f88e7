"""Record each place where an unknown form stands: its sentence, its date, and what every context filter saw."""

from collections.abc import Iterator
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
FEW_REJECTED = 2
"""The places on one page, among those that a filter objects to, that are kept of a form with no wanted suffix."""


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


def with_few_rejected(uses: list[Use]) -> list[Use]:
    opposed = [use for use in uses if not is_unopposed(use)]
    return sorted([*filter(is_unopposed, uses), *opposed[:FEW_REJECTED]], key=lambda use: use.start)


def observations_of(form: str, uses: list[Use], document: Document, tokens: Tokens) -> Iterator[Observation]:
    lookalikes = _lookalikes(form, tokens, uses[0].start) if any(map(is_unopposed, uses)) else ""
    for start, end, signs, sentence in uses:
        written, date = document.text[start:end], document.date_at(start)
        yield Observation(form, sentence.fingerprint, signs, written, sentence.text, sentence.start, date, lookalikes)


def _lookalikes(form: str, tokens: Tokens, offset: int) -> str:
    """The page's words of which this one may be a misspelling. Which is the likely one depends on the lexicon."""
    edits = 1 if len(form) < 7 else 2 if len(form) < 10 else 3
    found = process.extract(form, list(tokens.around(offset)), scorer=OSA.distance, score_cutoff=edits, limit=None)
    nearest = sorted((distance, word) for word, distance, _ in found if word.lower() not in form)
    return " ".join([word for _, word in nearest[:MAX_LOOKALIKES]])
