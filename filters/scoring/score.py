"""Weigh a word's features into a score: a logistic regression whose weights are in the TOML files here."""

import tomllib
from collections.abc import Mapping
from math import exp, log
from pathlib import Path

from filters.reason import Reason
from filters.scoring.features import FEATURES

SUFFIXED_FILE, DERIVED_FILE = (Path(__file__).with_name(name) for name in ("weights.toml", "derived.toml"))
SUFFIXED: Mapping[str, float] = tomllib.loads(SUFFIXED_FILE.read_text(encoding="utf-8"))
"""For the words with a wanted suffix."""
DERIVED: Mapping[str, float] = tomllib.loads(DERIVED_FILE.read_text(encoding="utf-8"))
"""For the others."""
SITES = "sites"
"""The name under which `spread_bonus` is shown beside the features."""


def contributions_of(
    features: Mapping[str, float], weights: Mapping[str, float], active: frozenset[Reason]
) -> dict[str, float]:
    """What each feature adds to the log-odds. Those of a filter that is switched off add nothing."""
    contributions = {"prior": weights["prior"]}
    for name, value in features.items():
        if value and name in weights and FEATURES[name].against in (None, *active):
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
