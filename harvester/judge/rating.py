"""The score of a word and of its pairs, from its shape and from how it is used."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from filters.context.signs import Cue
from filters.reason import Reason
from filters.scoring.pair_score import RARE, coincidence, pair_log_odds
from filters.scoring.score import DERIVED, SITES, contributions_of, main_doubt, probability, spread_bonus
from filters.scoring.usage import Usage
from filters.word.assessment import Assessment

NEVER_IN_LOWER_CASE = "never seen in lower case"
RUNNER_UP = 0.45
"""A word has one base, so the others keep only this share of their score, and stay under one half."""


@dataclass(frozen=True, slots=True)
class Support:
    """What the pages show of one base."""

    base: str
    likelihood: float
    """The predictor's."""
    forms: int
    """How many of its forms were met."""
    distance: int
    """The shortest."""
    zipf: float
    """The frequency of all its forms together."""

    @property
    def coincidence(self) -> float:
        return coincidence(self.zipf, self.distance)


@dataclass(frozen=True, slots=True)
class Rating:
    score: float = 0.0
    reason: str = ""
    doubt: str = ""
    detail: str = ""
    features: Mapping[str, float] = field(default_factory=dict)
    contributions: Mapping[str, float] = field(default_factory=dict)
    pairs: Mapping[str, float] = field(default_factory=dict)
    """The score of each base that has evidence."""


def rejection(reason: str, detail: str = "") -> Rating:
    return Rating(0.0, reason, reason, detail)


def rate(
    shape: Assessment,
    usage: Usage,
    used: Mapping[str, float],
    supports: Sequence[Support],
    weights: Mapping[str, float],
    active: frozenset[Reason],
) -> Rating:
    """For a word of which some occurrence passes the context filters. `used` holds the features of its usage."""
    if shape.reason:
        return rejection(shape.reason, shape.detail)
    if Reason.CASE in active and usage.share(Cue.CAPITAL) == 1:
        return rejection(Reason.CASE.value, NEVER_IN_LOWER_CASE)
    confirmed = max((min(2 * one.likelihood, 1.0) * (1 - one.coincidence) for one in supports), default=0.0)
    rare = max((min(2 * one.likelihood, 1.0) for one in supports if one.zipf < RARE), default=0.0)
    features = {**shape.features, **used, "base-on-page": confirmed, "rare-base-on-page": rare}
    contributions = contributions_of(features, weights, active)
    log_odds = sum(contributions.values())
    productive = "productive" in shape.features or weights is DERIVED
    # A typo stands beside the base of the word that was meant, so what suggests one counts twice against a pair.
    doubt = -contributions.get("doubtful-slip", 0.0)
    odds = {
        one.base: pair_log_odds(log_odds - doubt, one.likelihood, productive, one.forms, one.distance, one.zipf)
        for one in supports
    }
    pairs = _pair_scores(odds, usage.sites, lenient=Reason.UNSUPPORTED not in active)
    if bonus := spread_bonus(log_odds, usage.sites):
        contributions[SITES] = bonus
    return Rating(
        probability(log_odds + bonus), "", main_doubt(contributions), shape.detail, features, contributions, pairs
    )


def _pair_scores(odds: dict[str, float], sites: int, *, lenient: bool) -> dict[str, float]:
    """When `lenient`, as in the papers, meeting its base is enough for a word."""
    best = max(sorted(odds), key=odds.__getitem__, default="")
    if best:
        odds[best] = max(odds[best], 0.0) if lenient else odds[best]
        odds[best] += spread_bonus(odds[best], sites)
    return {base: probability(value) * (1 if base == best else RUNNER_UP) for base, value in odds.items()}
