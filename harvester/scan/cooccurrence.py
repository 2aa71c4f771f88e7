"""The third module of Webaffix: a word is confirmed by a form of its base on the same page."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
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
        self._by_stem: dict[str, dict[str, list[Span]]] = {}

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
        found: set[Span] = set()
        for stem in base.stems:
            if stem not in self._by_stem:
                self._by_stem[stem] = self._with_stem(stem)
            places = self._by_stem[stem]
            found.update(*(places[form] for form in base.forms.intersection(places)))
        return found

    def _with_stem(self, stem: str) -> dict[str, list[Span]]:
        """Where each form stands. Stems are short, so that no word of the page is looked at more than a few times."""
        text, places = self._prose.text, defaultdict(list)
        for start, end in self._prose.starting_with(stem):
            if end - start <= MAX_WORD:
                form = text[start:end]
                places[form.lower()].append((start, end))
                if "-" in form and (bare := self._newness.without_enclitics(form)) != form:
                    places[bare.lower()].append((start, start + len(bare)))
        return places


def _nearest(uses: Sequence[Use], start: int, end: int) -> tuple[int, int]:
    """The characters between a span and the use that is nearest to it, and that use's number."""
    following = bisect(uses, start, key=attrgetter("start"))
    gaps = [(start - uses[following - 1].end, following - 1)] if following else []
    if following < len(uses):
        gaps.append((uses[following].start - end, following))
    return min(gaps)
