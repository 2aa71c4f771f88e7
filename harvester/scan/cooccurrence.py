"""Record the relatives of an unknown form: the words nearby that share its stem, and so may be forms of its base.

Tanguy and Hathout confirm a word by a form of its base on the same page. Which word is the base depends on the lexicon,
the known pairs and the reviews, so the scan keeps every relative and leaves the choice to the judge.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from operator import attrgetter

from filters.context.pipeline import ContextFilters
from filters.context.signs import ANY_OBJECTION
from harvester.readers.document import Document
from harvester.scan.observations import Use
from harvester.scan.relatives import Relatives
from harvester.scan.sentences import digest, sentence_around
from harvester.scan.tokens import Tokens
from harvester.scan.unknown import MAX_WORD, WORD, Span
from storage.facts.records import Cooccurrence

REACH = 30_000
"""Characters. Further apart than a long article, two words are not in one text."""
MAX_RELATIVES = 30
"""Of one form on one page, the nearest first."""
MAX_TRIES = 5
"""Places of one relative that are put to the context filters, in search of one that none objects to."""


class Cooccurrences:
    def __init__(self, document: Document, tokens: Tokens, filters: ContextFilters, relatives: Relatives) -> None:
        self._document = document
        self._tokens = tokens
        self._filters = filters
        self._relatives = relatives
        self._objections: dict[Span, int] = {}
        self.dropped = 0

    def of(self, form: str, uses: Sequence[Use]) -> Iterator[Cooccurrence]:
        """`uses` are in the page's order. Those with different objections are kept apart, as any may count."""
        if not (places := self._places(form, uses)):
            return
        alike = defaultdict(list)
        for use in uses:
            alike[use.signs & ANY_OBJECTION].append(use)
        for group in alike.values():
            ranked = sorted(
                (sorted((*_nearest(group, span), span) for span in spans), relative)
                for relative, spans in places.items()
            )
            self.dropped += len(ranked[MAX_RELATIVES:])
            for nearest_first, relative in ranked[:MAX_RELATIVES]:
                yield from self._closest(form, group, relative, nearest_first[:MAX_TRIES])

    def _places(self, form: str, uses: Sequence[Use]) -> dict[str, list[Span]]:
        text, places, kin = self._document.text, defaultdict(list), self._relatives.kin(form)
        stems = [kin.stem, *filter(self._tokens.counts.__contains__, kin.others)]
        for stem, (start, end) in product(stems, _within_reach(uses)):
            for offset in self._tokens.starting_with(stem, start, end):
                word = WORD.match(text, offset, offset + 2 * MAX_WORD)
                relative = self._relatives.base_form(word[0], kin.any_category) if word else ""
                if kin.has_stem(relative) if stem == kin.stem else relative == stem:
                    places[relative].append(Span(offset, offset + len(relative)))
        return places

    def _closest(
        self, form: str, uses: Sequence[Use], relative: str, places: Sequence[tuple[int, int, Span]]
    ) -> Iterator[Cooccurrence]:
        """The nearest place for each set of objections, up to the first that has none."""
        met = set()
        for distance, number, span in places:
            if distance > REACH:
                return
            if span not in self._objections:
                self._objections[span] = self._filters.objections(self._document.hit(*span))
            if (objections := self._objections[span]) in met:
                continue
            met.add(objections)
            ours, theirs = uses[number].sentence, sentence_around(self._document.text, *span)
            fingerprint = digest(b"%d %d" % (ours.fingerprint, theirs.fingerprint))
            against_form = uses[number].signs & ANY_OBJECTION
            yield Cooccurrence(form, relative, against_form, objections, distance, fingerprint, ours.text, theirs.text)
            if not objections:
                return


def _within_reach(uses: Sequence[Use]) -> list[Span]:
    spans: list[Span] = []
    for use in uses:
        start = max(use.start - REACH, 0)
        if spans and start <= spans[-1].end:
            start = spans.pop().start
        spans.append(Span(start, use.end + REACH))
    return spans


def _nearest(uses: Sequence[Use], span: Span) -> tuple[int, int]:
    """The characters between a span and the use that is nearest to it, and that use's number."""
    following = bisect(uses, span.start, key=attrgetter("start"))
    gaps = [(span.start - uses[following - 1].end, following - 1)] if following else []
    if following < len(uses):
        gaps.append((uses[following].start - span.end, following))
    return min(gaps)
