"""Choose the places of unknown forms that are recorded.

Every place of a form with a wanted suffix is. When any word is sought, most of the others are names, code or words of
another language: those are told apart cheaply, and only a sample of them is kept.
"""

from collections import defaultdict
from collections.abc import Sequence

from filters.context.pipeline import ContextFilters
from harvester.readers.document import Document
from harvester.scan.observations import Use, is_unopposed, use_at
from harvester.scan.sentences import words_around
from harvester.scan.unknown import Span, UnknownForms

FEW_REJECTED = 2
"""The rejected places that are kept of a form with no wanted suffix, on one page."""
MOST_REJECTED_FORMS = 10
"""Of those that a page has in no other place, the first so many are kept."""


class Sieve:
    def __init__(self, document: Document, filters: ContextFilters, unknown: UnknownForms) -> None:
        self._document = document
        self._filters = filters
        self._unknown = unknown

    def uses(self, spans: Sequence[Span], limit: int) -> tuple[dict[str, list[Use]], int]:
        """Those of each form in the page's order, and how many places were past the limit."""
        text, uses = self._document.text, defaultdict(list)
        rejected: dict[str, list[tuple[Span, int]]] = defaultdict(list)
        for span in spans:
            form = text[span.start : span.end].lower()
            has_suffix = self._unknown.singular(form)
            if not has_suffix and (objection := self._filters.plain_objection(self._document.hit(*span))):
                rejected[form].append((span, objection))
            elif (limit := limit - 1) >= 0 and not self._are_two_words(span):
                use = use_at(span, self._document, self._filters)
                if has_suffix or is_unopposed(use):
                    uses[form].append(use)
                else:
                    rejected[form].append((span, use.signs))
        alone = [form for form in rejected if form not in uses][:MOST_REJECTED_FORMS]
        for form in [*rejected.keys() & uses.keys(), *alone]:
            uses[form] += (
                Use(*span, signs, words_around(text, *span)) for span, signs in rejected[form][:FEW_REJECTED]
            )
            uses[form].sort()
        return uses, max(-limit, 0)

    def _are_two_words(self, span: Span) -> bool:
        text, seam = self._document.text, self._document.last_seam(*span)
        return seam > span.start and self._unknown.are_two_words(text[span.start : seam], text[seam : span.end])
