"""Turn all that is stored about a word into its score and its pairs' scores."""

from functools import cache

from filters.cues import Cue
from filters.pair_score import pair_log_odds
from filters.reason import Reason
from filters.score import SITES, main_doubt, probability, spread_bonus, weigh
from filters.selection import select
from filters.usage import Usage, usage_features
from harvester.scan.setup import ScanSetup
from morphology.profile import Profile
from storage.records import Rating, Tally, Verdict

RUNNER_UP = 0.45
"""A word has one base, so the others keep only this share of their score, and stay under one half."""

_active = cache(select)


def rate(tally: Tally, setup: ScanSetup) -> Rating:
    active, verdict = _active(setup.filters), tally.verdict
    if verdict is None:
        return _rejection(max(sorted(tally.rejected), key=tally.rejected.__getitem__, default=""))
    if verdict.reason:
        return _rejection(verdict.reason, verdict.detail)
    if Reason.CASE in active and tally.cues.get(Cue.CAPITAL, 0) >= tally.occurrences:
        return _rejection(Reason.CASE.value, "never seen in lower case")
    contributions = weigh(features_of(tally, verdict, setup.profile), active)
    log_odds = sum(contributions.values())
    pairs = _pair_scores(tally, verdict, log_odds, lenient=Reason.UNSUPPORTED not in active)
    if bonus := spread_bonus(log_odds, tally.sites):
        contributions[SITES] = bonus
    return Rating(probability(log_odds + bonus), "", main_doubt(contributions), verdict.detail, contributions, pairs)


def features_of(tally: Tally, verdict: Verdict, profile: Profile) -> dict[str, float]:
    usage = usage_features(tally.word, verdict.features, Usage(tally.occurrences, tally.cues, tally.rejected), profile)
    likelihood = dict(verdict.bases)
    confirmed = max((likelihood.get(pair.base, 0.0) for pair in tally.pairs), default=0.0)
    return {**verdict.features, **usage, "base-on-page": min(2 * confirmed, 1.0)}


def _pair_scores(tally: Tally, verdict: Verdict, word_log_odds: float, *, lenient: bool) -> dict[str, float]:
    likelihood = dict(verdict.bases)
    productive = "productive" in verdict.features
    odds = {
        pair.base: pair_log_odds(word_log_odds, likelihood.get(pair.base, 0.0), productive, pair.forms, pair.distance)
        for pair in tally.pairs
    }
    best = max(sorted(odds), key=odds.__getitem__, default="")
    if best:
        odds[best] = max(odds[best], 0.0) if lenient else odds[best]
        odds[best] += spread_bonus(odds[best], tally.sites)
    return {base: probability(value) * (1 if base == best else RUNNER_UP) for base, value in odds.items()}


def _rejection(reason: str, detail: str = "") -> Rating:
    return Rating(0.0, reason, reason, detail, {}, {})
