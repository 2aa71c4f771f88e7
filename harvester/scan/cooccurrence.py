"""The third module of Webaffix: a word is confirmed by a form of its base on the same page."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from operator import attrgetter

from filters.pipeline import PageFilters
from harvester.scan.newness import MAX_WORD, Newness, Sought
from harvester.scan.occurrences import Use
from harvester.text.prose import Searchable
from harvester.text.sentences import digest, sentence_around
from harvester.text.words import Span
from storage.records import Evidence

MAX_TRIES = 20
"""Forms of one base that are put to the filters, nearest first."""


class Cooccurrence:
    def __init__(self, prose: Searchable, filters: PageFilters, newness: Newness) -> None:
        self._prose = prose
        self._filters = filters
        self._newness = newness

    def evidence(self, word: str, uses: Sequence[Use], base: Sought) -> Evidence | None:
        """The closest pair in which both forms pass the context filters. `uses` are in the page's order."""
        text = self._prose.text
        placed = ((*_nearest(uses, start, end), start, end) for start, end in self._forms_of(base))
        for distance, number, start, end in nsmallest(MAX_TRIES, placed):
            judgement = self._filters.judge_base(self._prose.hit(start, end))
            if judgement.reason:
                continue
            ours, theirs = uses[number].sentence, sentence_around(text, start, end)
            fingerprint = digest(b"%d %d" % (ours.fingerprint, theirs.fingerprint))
            form = text[start:end].lower()
            return Evidence(word, base.lemma, form, ours.text, theirs.text, fingerprint, distance, judgement.cues)
        return None

    def _forms_of(self, base: Sought) -> set[Span]:
        return {span for stem in base.stems for span in self._with_stem(stem, base.forms)}

    def _with_stem(self, stem: str, forms: frozenset[str]) -> Iterator[Span]:
        text = self._prose.text
        for start, end in self._prose.starting_with(stem):
            if end - start > MAX_WORD:
                continue
            form = text[start:end]
            if form.lower() in forms:
                yield start, end
            elif "-" in form and (bare := self._newness.without_enclitics(form)).lower() in forms:
                yield start, start + len(bare)


def _nearest(uses: Sequence[Use], start: int, end: int) -> tuple[int, int]:
    """The characters between a span and the use that is nearest to it, and that use's number."""
    following = bisect(uses, start, key=attrgetter("start"))
    gaps = [(start - uses[following - 1].end, following - 1)] if following else []
    if following < len(uses):
        gaps.append((uses[following].start - end, following))
    return min(gaps)
