"""The verdict on one word, under one choice of lexicon, categories and filters."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from math import fsum, log10
from typing import NamedTuple

from filters.context.signs import AGAINST_ANY_WORD, ANY_OBJECTION, Cue, objections_among
from filters.language.language import Language
from filters.reason import Reason
from filters.scoring.score import DERIVED, SUFFIXED
from filters.scoring.usage import Usage, lexeme_usage_features, usage_features
from filters.selection import select
from filters.word.any_lexeme import LexemeFilters, ill_formed
from filters.word.assessment import Assessment, WordFilters
from filters.word.novelty import novelty_of
from harvester.judge.bases import Bases, Proposal, formation_of, ranked
from harvester.judge.evidence import Nearby
from harvester.judge.grouping import Entry
from harvester.judge.occurrences import Counted, best_quotation, count, occurrence_rows
from harvester.judge.rating import NEVER_IN_LOWER_CASE, Rating, Support, rate, rejection
from harvester.settings.options import HarvestSettings
from morphology.formation.analyser import Analyser
from morphology.formation.derivation import Process
from morphology.formation.pairs import read_pairs
from morphology.formation.prediction import Base, BasePredictor
from morphology.lexicon.dictionaries import load_dictionary
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category
from storage.facts.pending import StoredCooccurrence, StoredObservation, Version
from storage.verdicts.records import Evidence, Pair, Verdict, Word

KNOWN = "known"

_REMEMBERED = 5_000
_WORTH_ANALYSING = 0.2
"""The score from which a word with a wanted suffix is put to the analyser, which costs more than its filters."""


class _Alone(NamedTuple):
    """What a word's shape says, before any page is looked at."""

    shape: Assessment
    proposals: Sequence[Proposal]


class Scored(NamedTuple):
    rating: Rating
    proposals: Sequence[Proposal]
    """Its bases, the best first."""
    evidence: Mapping[str, Sequence[Evidence]]
    others: Sequence[Proposal]
    """All those for which evidence was sought."""


class WordJudge:
    """A word with a wanted suffix has the base predictor and filters of its own; any other has the analyser's."""

    def __init__(self, settings: HarvestSettings, accepted: Iterable[tuple[str, str]] = ()) -> None:
        self.profile = profile = settings.profile()
        self.lexicon = load_lexicon(profile, settings.lexicon, settings.known)
        self.settings, self._accepted = settings, list(accepted)
        self._predictor = BasePredictor(self.lexicon, profile, self._examples(any_category=False))
        self._bases = Bases(self.lexicon, profile, self._predictor)
        self._active = select(settings.filters)
        self.objections = objections_among(self._active)
        self._language = Language(profile, self.lexicon, settings.dictionary)
        self._lists = load_dictionary(None, settings.dictionary), load_dictionary(None, settings.recorded)
        self._filters = WordFilters(self._language, self._active)
        self._lexeme_filters = LexemeFilters(self._language, self._active)
        self._alone = lru_cache(_REMEMBERED)(self._judge_alone)
        self._analysed = lru_cache(_REMEMBERED)(self._analyse)

    @cached_property
    def analyser(self) -> Analyser:
        return Analyser(self.lexicon, self.profile, self._examples(any_category=True))

    def judge(
        self,
        entry: Entry,
        suffix: str,
        observations: Sequence[StoredObservation],
        cooccurrences: Sequence[StoredCooccurrence],
        versions: Mapping[int, Version],
        *,
        known: bool = False,
    ) -> Verdict:
        """`suffix` is the wanted one that the word has, or nothing."""
        # Only verbs and adverbs may follow a word such as *nous*, so it tells against any other category.
        after_a_pronoun = not suffix or entry.pos in (Category.VERB, Category.ADVERB)
        objections = self.objections & (AGAINST_ANY_WORD if after_a_pronoun else ANY_OBJECTION)
        if any(one.lookalikes for one in observations if not one.signs & objections):
            observations = self._with_sources(entry, suffix, observations)
        word, counted = entry.lemma, count(observations, versions, objections)
        kept = [one for one in counted if not one.reason]
        rejected = Counter(one.reason for one in counted if one.reason)
        if kept and not (suffix or entry.readings):
            scored = Scored(rejection(Reason.CASE.value, NEVER_IN_LOWER_CASE), (), {}, ())
        elif kept:
            pages = Nearby(word, observations, cooccurrences, versions, objections)
            scored = self.score(
                entry,
                suffix,
                _usage(kept, rejected, self.profile.plural * (entry.pos is Category.VERB)),
                pages.evidence_for,
            )
        else:
            scored = Scored(rejection(max(sorted(rejected), key=rejected.__getitem__)), (), {}, ())
        shown = kept or [one for one in counted if one.reason == scored.rating.reason]
        scored = scored._replace(rating=rejection(KNOWN, "the lexicon has it")) if known else scored
        rating, evidence = scored.rating, scored.evidence
        quoted = best_quotation(shown)
        novelty = self.novelty(entry) if kept else ""
        return Verdict(
            _word_row(entry, suffix, novelty, scored, shown, rejected.total()),
            tuple(sorted({one.form for one in observations})),
            (quoted.version.page_id, quoted.observation.sentence_id),
            tuple({versions[one.version_id].site for one in observations}),
            occurrence_rows(word, counted),
            tuple(
                Pair(word, base.lower(), round(rating.pairs.get(base, 0.0), 4), len(found))
                for base, found in evidence.items()
            ),
            tuple(piece for found in evidence.values() for piece in found),
        )

    def score(self, entry: Entry, suffix: str, usage: Usage, evidence_for: Callable[[Base], list[Evidence]]) -> Scored:
        if suffix:
            shape, proposals = self._alone(entry.lemma, suffix)
            used, weights = usage_features(entry.lemma, shape.features, usage, self.profile), SUFFIXED
        else:
            shape = self._lexeme_filters.assess(entry.lemma, entry.forms[0], entry.readings)
            proposals = self._bases.analysed(entry.readings, entry.forms)
            used, weights = lexeme_usage_features(entry.pos, shape.features, usage), DERIVED
        analysed: Sequence[Proposal] = ()
        if suffix and rate(shape, usage, used, (), weights, self._active).score >= _WORTH_ANALYSING:
            analysed, irregularity = self._analysed(entry.lemma, entry.pos)
            if shape.features.get("known-base") == 1:
                # *Rangeage* comes from *ranger*, though *range* is a noun too.
                category = self.profile.base_category
                analysed = [one for one in analysed if one.process is not Process.SUFFIX or one.pos is category]
            shape = shape.with_ill_formed(irregularity)
            proposals = self._bases.with_analysed(proposals, analysed, any_category=bool(entry.readings))
        evidence = {one.base.lemma: found for one in proposals if (found := evidence_for(one.base))}
        supports = [
            self._support(one.base, evidence[one.base.lemma]) for one in proposals if one.base.lemma in evidence
        ]
        rating = rate(shape, usage, used, supports, weights, self._active)
        paired = {
            one.base: 1 - one.coincidence for one in supports if not suffix or rating.pairs.get(one.base, 0) >= 0.5
        }
        return Scored(rating, ranked(proposals, analysed, paired), evidence, proposals)

    def novelty(self, entry: Entry) -> str:
        return novelty_of(entry.lemma, entry.forms, self._language, *self._lists).value

    def _examples(self, *, any_category: bool) -> list[tuple[str, str]]:
        listed = (read_pairs(path, self.profile, any_category=any_category) for path in self.settings.pairs)
        return [*self._accepted, *chain(*listed)]

    def _judge_alone(self, word: str, suffix: str) -> _Alone:
        # *Non-remplacé* is no form of a verb *non-remplacer*.
        on_no_verb = tuple(f"{prefix}-" for prefix in self.profile.adjectival_prefixes)
        is_deverbal = self.profile.base_category is Category.VERB
        bases = [
            one
            for one in self._predictor.predict(word)
            if one.known or not (is_deverbal and one.lemma.startswith(on_no_verb))
        ]
        return _Alone(
            self._filters.assess(word, suffix, bases),
            [Proposal(one, self.profile.base_category, Process.SUFFIX, f"-{suffix}") for one in bases],
        )

    def _analyse(self, word: str, pos: Category) -> tuple[list[Proposal], float]:
        readings = [one for one in self.analyser.readings(word) if one.lexeme == (word, pos)]
        return self._bases.analysed(readings, (word, word + self.profile.plural)), ill_formed(readings)

    def _with_sources(
        self, entry: Entry, suffix: str, observations: Sequence[StoredObservation]
    ) -> Sequence[StoredObservation]:
        """Add a cue where the page also has the word that this one is likeliest to be a slip from."""
        source = self._filters.source_of(entry.lemma) if suffix else self._lexeme_filters.source_of(entry.forms[0])
        if source in entry.lemma or source in entry.forms:
            return observations
        return [
            one._replace(signs=one.signs | Cue.SOURCE_ON_PAGE) if source in one.lookalikes else one
            for one in observations
        ]

    def _support(self, base: Base, evidence: Sequence[Evidence]) -> Support:
        forms = {one.base_form for one in evidence}
        zipf = log10(fsum(10 ** self._language.own.zipf(form) for form in {base.lemma, *base.forms}))
        return Support(base.lemma, base.score, len(forms), min(one.distance for one in evidence), zipf)


def _usage(kept: Sequence[Counted], rejected: Mapping[str, int], plural: str) -> Usage:
    """Forms that differ by `plural` count as one: a noun's two numbers must not pass for a conjugation."""
    signs = Counter(one.signs for one in kept)
    cues = {cue: sum(times for bits, times in signs.items() if bits & cue) for cue in Cue}
    forms = {one.observation.form.replace("-", "").removesuffix(plural) for one in kept}
    return Usage(len(kept), cues, rejected, len({one.version.site for one in kept}), len(forms))


def _word_row(entry: Entry, suffix: str, novelty: str, scored: Scored, shown: Sequence[Counted], rejected: int) -> Word:
    rating, proposals = scored.rating, scored.proposals
    kept = [one for one in shown if not one.reason]
    # The day of a fetch says little of a word's age, so it never hides a date of publication.
    published = [one.published for one in shown if one.published]
    dates = published or [one.fetched_at for one in shown]
    features = {name: round(value, 3) for name, value in rating.features.items() if value}
    bases = [(one.base.lemma, one.base.score) for one in proposals]
    formations = {one.base.lemma.lower(): (one.pos, one.process, one.affix) for one in (*scored.others, *proposals)}
    return Word(
        entry.lemma,
        suffix,
        entry.pos.value,
        json.dumps(sorted({one.observation.form for one in shown}), ensure_ascii=False),
        *formation_of(proposals, suffix),
        novelty,
        round(rating.score, 4),
        rating.reason,
        rating.doubt,
        rating.detail,
        json.dumps({name: round(weight, 3) for name, weight in rating.contributions.items()}),
        json.dumps({"features": features, "bases": bases, "formations": formations}, ensure_ascii=False),
        len(kept),
        rejected,
        len({one.version.page_id for one in kept}),
        len({one.version.site for one in kept}),
        min(dates),
        max(dates),
        bool(published),
    )
