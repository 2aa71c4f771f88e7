"""Record the relatives of an unknown form: the words nearby that share its stem, and so may be forms of its base.

Tanguy and Hathout confirm a word by a form of its base on the same page. Which word is the base depends on the lexicon,
the known pairs and the reviews, so the scan keeps every relative and leaves the choice to the judge.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from filters.context.pipeline import ContextFilters
from filters.context.signs import ANY_OBJECTION
from filters.language.language import Language
from filters.language.spelling import unaccented
from harvester.readers.document import Document
from harvester.scan.observations import Use
from harvester.scan.sentences import digest, sentence_around
from harvester.scan.tokens import Tokens
from harvester.scan.unknown import MAX_WORD, WORD, Span, UnknownForms
from morphology.profile import Profile
from storage.facts.records import Cooccurrence

REACH = 20_000
"""Characters. Further apart than a long article, two words are not in one text."""
MAX_RELATIVES = 30
"""Of one form on one page, the nearest first."""
MAX_TRIES = 5
"""Places of one relative that are put to the context filters, in search of one that none objects to."""

_SHORTEST_STEM, _LONGEST_SUFFIX = 3, 5
_UNSTABLE = 2
"""Letters before a suffix that the base may lack, as *verdir* lacks the *ss* of *verdissage*."""


class Kin(NamedTuple):
    """How the relatives of a form are recognised."""

    stem: str
    irregular: frozenset[str]
    """Those that lack the stem, as *boit* lacks that of *buvage*."""
    own: tuple[str, ...]
    """The word's own singular and plural, which prove nothing."""


class Relatives:
    """Which words may be forms of a word's base, by the language alone."""

    def __init__(self, sought: Profile, language: Language, unknown: UnknownForms) -> None:
        self._sought = sought
        self._language = language
        self._unknown = unknown
        self._suffixes = sorted({*sought.suffixes, *language.profile.productive_suffixes}, key=len, reverse=True)
        self.kin = lru_cache(20_000)(self._kin)
        self.base_form = lru_cache(20_000)(self._base_form)

    def _kin(self, form: str) -> Kin:
        word = found[0] if (found := self._sought.lemma_of(form)) else form
        whole = word[: len(word) - min(len(next(filter(word.endswith, self._suffixes), "")), _LONGEST_SUFFIX)]
        stem = word[: max(len(whole) - _UNSTABLE, _SHORTEST_STEM)]
        irregular = (one for one in self._known_forms(whole) if not unaccented(one).startswith(unaccented(stem)))
        return Kin(stem, frozenset(irregular), (word, word + self._sought.plural))

    def _known_forms(self, stem: str) -> set[str]:
        """All the forms of the known bases that have this stem somewhere in their table."""
        lexicon, category = self._language.lexicon, self._sought.base_category
        if len(stem) < _SHORTEST_STEM:
            return set()
        inflected = (stem + ending for ending in self._language.profile.verb_endings)
        bases = {reading for form in inflected for reading in lexicon.readings(form) if reading[1].category is category}
        return {form for lemma, paradigm in bases for form in paradigm.forms(lemma) if len(form) > _SHORTEST_STEM}

    def _base_form(self, written: str) -> str:
        """The form without its enclitics, or nothing if the lexicon has it under other categories only."""
        form = self._unknown.without_enclitics(written).lower()
        categories = self._language.categories(form)
        return form if len(form) <= MAX_WORD and (not categories or self._sought.base_category in categories) else ""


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
        stems = [kin.stem, *filter(self._tokens.counts.__contains__, kin.irregular)]
        for stem, (start, end) in product(stems, _within_reach(uses)):
            for offset in self._tokens.starting_with(stem, start, end):
                word = WORD.match(text, offset, offset + 2 * MAX_WORD)
                relative = self._relatives.base_form(word[0]) if word else ""
                if relative not in kin.own and (_begins_with(relative, stem) if stem == kin.stem else relative == stem):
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


def _begins_with(word: str, stem: str) -> bool:
    """Only the stem's end may take other accents, as in *achèvement* and *achever*."""
    return word.startswith(stem[:-_UNSTABLE]) and unaccented(word).startswith(unaccented(stem))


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
