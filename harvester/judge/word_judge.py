"""The verdict on one word, under one choice of lexicon, categories and filters."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from filters.context.signs import Cue, objections_among
from filters.language.language import Language
from filters.reason import Reason
from filters.scoring.usage import Usage
from filters.selection import select
from filters.word.assessment import Assessment, WordFilters
from harvester.judge.evidence import admissible, evidence_for
from harvester.judge.occurrences import Counted, best_quotation, count, occurrence_rows
from harvester.judge.rating import Rating, Support, rate, rejection
from harvester.settings.options import HarvestSettings
from morphology.formation.pairs import read_pairs
from morphology.formation.prediction import Base, BasePredictor
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category
from storage.facts.pending import StoredCooccurrence, StoredObservation, Version
from storage.verdicts.records import Evidence, Pair, Verdict, Word

KNOWN = "known"

_REMEMBERED = 5_000


class WordJudge:
    def __init__(self, settings: HarvestSettings, accepted: Iterable[tuple[str, str]] = ()) -> None:
        self.profile = profile = settings.profile()
        self.lexicon = load_lexicon(profile, settings.lexicon, settings.known)
        examples = [*accepted, *(pair for path in settings.pairs for pair in read_pairs(path, profile))]
        self.predictor = BasePredictor(self.lexicon, profile, examples)
        self._active = select(settings.filters)
        self._filters = WordFilters(Language(profile, self.lexicon), self._active)
        # Only verbs and adverbs may follow a word such as *nous*, so it tells against any other category.
        after_a_pronoun = profile.word_category in (Category.VERB, Category.ADVERB)
        self._objections = objections_among(self._active - {Reason.WRONG_CATEGORY} if after_a_pronoun else self._active)
        self._alone = lru_cache(_REMEMBERED)(self._judge_alone)

    def rate_unseen(self, word: str, suffix: str) -> Rating:
        """As if it stood once in an ordinary sentence."""
        usage = Usage(1, {Cue.DETERMINER: int(self.profile.word_category is Category.NOUN)}, {})
        return rate(word, self._alone(word, suffix)[0], usage, (), self.profile, self._active)

    def judge(
        self,
        word: str,
        suffix: str,
        observations: Sequence[StoredObservation],
        cooccurrences: Sequence[StoredCooccurrence],
        versions: Mapping[int, Version],
        *,
        known: bool = False,
    ) -> Verdict:
        if any(one.lookalikes for one in observations if not one.signs & self._objections):
            observations = self._with_sources(word, observations)
        counted = count(observations, versions, self._objections)
        kept = [one for one in counted if not one.reason]
        rejected = Counter(one.reason for one in counted if one.reason)
        bases: Sequence[Base] = ()
        evidence: dict[str, list[Evidence]] = {}
        if kept:
            shape, bases = self._alone(word, suffix)
            evidence = self._evidence(word, bases, observations, cooccurrences, versions)
            supports = [_support(base, evidence[base.lemma]) for base in bases if base.lemma in evidence]
            rating = rate(word, shape, _usage(kept, rejected), supports, self.profile, self._active)
        else:
            rating = rejection(max(sorted(rejected), key=rejected.__getitem__))
        shown = kept or [one for one in counted if one.reason == rating.reason]
        rating = rejection(KNOWN, "the lexicon has it") if known else rating
        quoted = best_quotation(shown)
        return Verdict(
            _word_row(word, suffix, self.profile.word_category.value, rating, bases, shown, rejected.total()),
            tuple(sorted({one.form for one in observations})),
            (quoted.version.page_id, quoted.observation.sentence_id),
            tuple({versions[one.version_id].site for one in observations}),
            occurrence_rows(word, counted),
            tuple(
                Pair(word, base, round(rating.pairs.get(base, 0.0), 4), len(found)) for base, found in evidence.items()
            ),
            tuple(piece for found in evidence.values() for piece in found),
        )

    def _judge_alone(self, word: str, suffix: str) -> tuple[Assessment, list[Base]]:
        bases = self.predictor.predict(word)
        return self._filters.assess(word, suffix, bases), bases

    def _with_sources(self, word: str, observations: Sequence[StoredObservation]) -> Sequence[StoredObservation]:
        """Add a cue where the page also has the word that this one is likeliest to be a slip from."""
        if (source := self._filters.source_of(word)) in word:
            return observations
        return [
            one._replace(signs=one.signs | Cue.SOURCE_ON_PAGE) if source in one.lookalikes else one
            for one in observations
        ]

    def _evidence(
        self,
        word: str,
        bases: Sequence[Base],
        observations: Sequence[StoredObservation],
        cooccurrences: Sequence[StoredCooccurrence],
        versions: Mapping[int, Version],
    ) -> dict[str, list[Evidence]]:
        if not (nearby := admissible(cooccurrences, versions, self._objections)):
            return {}
        dated = ((one.published or "~", versions[one.version_id]) for one in observations)
        precedence = {version.page_id: (date, version.url) for date, version in sorted(dated, reverse=True)}
        return {
            base.lemma: found for base in bases if (found := evidence_for(word, base, nearby, versions, precedence))
        }


def _support(base: Base, evidence: Sequence[Evidence]) -> Support:
    return Support(
        base.lemma, base.score, len({one.base_form for one in evidence}), min(one.distance for one in evidence)
    )


def _usage(kept: Sequence[Counted], rejected: Mapping[str, int]) -> Usage:
    signs = Counter(one.signs for one in kept)
    cues = {cue: sum(times for bits, times in signs.items() if bits & cue) for cue in Cue}
    return Usage(len(kept), cues, rejected, len({one.version.site for one in kept}))


def _word_row(
    word: str, suffix: str, pos: str, rating: Rating, bases: Sequence[Base], shown: Sequence[Counted], rejected: int
) -> Word:
    kept = [one for one in shown if not one.reason]
    # The day of a fetch says little of a word's age, so it never hides a date of publication.
    published = [one.published for one in shown if one.published]
    dates = published or [one.fetched_at for one in shown]
    features = {name: round(value, 3) for name, value in rating.features.items() if value}
    return Word(
        word,
        suffix,
        pos,
        json.dumps(sorted({one.observation.form for one in shown}), ensure_ascii=False),
        "suffix",
        f"-{suffix}",
        bases[0].lemma if bases else "",
        "",
        round(rating.score, 4),
        rating.reason,
        rating.doubt,
        rating.detail,
        json.dumps({name: round(weight, 3) for name, weight in rating.contributions.items()}),
        json.dumps({"features": features, "bases": [(base.lemma, base.score) for base in bases]}, ensure_ascii=False),
        len(kept),
        rejected,
        len({one.version.page_id for one in kept}),
        len({one.version.site for one in kept}),
        min(dates),
        max(dates),
        bool(published),
    )
