"""Weigh a word's features into a score: a logistic regression whose weights are in the TOML files here."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from math import exp, log
from pathlib import Path

from filters.reason import Reason

SUFFIXED_FILE, DERIVED_FILE = (Path(__file__).with_name(name) for name in ("weights.toml", "derived.toml"))
SUFFIXED: Mapping[str, float] = tomllib.loads(SUFFIXED_FILE.read_text(encoding="utf-8"))
"""For the words with a wanted suffix."""
DERIVED: Mapping[str, float] = tomllib.loads(DERIVED_FILE.read_text(encoding="utf-8"))
"""For the others."""
SITES = "sites"
"""The name under which `spread_bonus` is shown beside the features."""


@dataclass(frozen=True, slots=True)
class Feature:
    meaning: str
    against: Reason | None = None
    """The filter that it belongs to, if it speaks against the word."""


FEATURES = {
    "prior": Feature("any unknown word"),
    "known-base": Feature("a known base and a productive suffix"),
    "rare-suffix": Feature("a known base and a suffix that seldom makes new words"),
    "new-base": Feature("a base that the lexicon lacks but people write"),
    "prefixed": Feature("a prefix and a known word"),
    "verbalised": Feature("a suffix that goes on any noun or adjective"),
    "stem": Feature("a known or borrowed stem"),
    "common-base": Feature("that base or stem is a common word"),
    "productive": Feature("a suffix that makes many new words"),
    "in-use": Feature("in the language's frequency list"),
    "base-on-page": Feature("a form of its base is on the same page"),
    "rare-base-on-page": Feature("and that base is a rare word"),
    "repeated": Feature("used in several sentences"),
    "noun-after-all": Feature("shaped like another category, but after a determiner"),
    "in-dictionary": Feature("a current dictionary has it"),
    "name-too": Feature("a name, but for its capital", Reason.GLUED_WORDS),
    "beside-unknown": Feature("next to an unknown or foreign word", Reason.FOREIGN_WORD),
    "ill-formed": Feature("no rule of the lexicon forms it well", Reason.UNSUPPORTED),
    "doubtful-slip": Feature("a slip, and ill formed", Reason.TYPO),
    "slip": Feature("a likely slip from a commoner word", Reason.TYPO),
    "slip-alone": Feature("a slip, and no sure formation to rival it", Reason.TYPO),
    "same-sound": Feature("a slip that cannot be heard", Reason.TYPO),
    "misspelt-base": Feature("its base looks like a misspelt known one", Reason.TYPO),
    "odd-letters": Feature("runs of letters that known words lack", Reason.UNSUPPORTED),
    "source-on-page": Feature("that commoner word is on the same page", Reason.TYPO),
    "truncated": Feature("the end of a known word", Reason.TYPO),
    "glued": Feature("two words run together", Reason.GLUED_WORDS),
    "label": Feature("opens a line, a link or a cell, as user names and tags do", Reason.GLUED_WORDS),
    "name-or-code": Feature("also met with capitals or in code", Reason.GLUED_WORDS),
    "used-abroad": Feature("a word of another language", Reason.FOREIGN_WORD),
    "commoner-abroad": Feature("common in that language, and much less here", Reason.FOREIGN_WORD),
    "adverb": Feature("an adjective and the suffix of adverbs", Reason.WRONG_CATEGORY),
    "other-ending": Feature("ends like words of another category", Reason.WRONG_CATEGORY),
    "adverb-place": Feature("the suffix of adverbs, and no determiner", Reason.WRONG_CATEGORY),
    "misplaced": Feature("a determiner is missing, or has no place there", Reason.WRONG_CATEGORY),
}


def contributions_of(
    features: Mapping[str, float], weights: Mapping[str, float], active: frozenset[Reason]
) -> dict[str, float]:
    """What each feature adds to the log-odds. Those of a filter that is switched off add nothing."""
    contributions = {"prior": weights["prior"]}
    for name, value in features.items():
        feature = FEATURES.get(name)
        if value and name in weights and (feature is None or feature.against is None or feature.against in active):
            contributions[name] = weights[name] * value
    return contributions


def spread_bonus(log_odds: float, sites: int) -> float:
    """Independent sites rank a word but never decide on it: one corpus has other sites as a folder than as a crawl."""
    return 0.5 * log(max(sites, 1)) if log_odds >= 0 else 0.0


def main_doubt(contributions: Mapping[str, float]) -> str:
    """The filter that took most from the score."""
    losses = {Reason.UNSUPPORTED: 0.0}
    for name, weight in contributions.items():
        if name in FEATURES and (reason := FEATURES[name].against):
            losses[reason] = losses.get(reason, 0.0) + weight
    return min(losses, key=losses.__getitem__).value


def probability(log_odds: float) -> float:
    return 1 / (1 + exp(-log_odds))
