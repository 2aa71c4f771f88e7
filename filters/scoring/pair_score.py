"""Weigh the evidence that a word derives from a base. There are too few labelled pairs to fit these weights."""

from math import log, log10


def pair_log_odds(word_log_odds: float, likelihood: float, productive: bool, forms: int, distance: int) -> float:
    """`likelihood` is the predictor's for this base; `distance` is in characters, and `forms` counts the base's."""
    terms = (
        # A typo often stands beside the base of the word that was meant, so a doubtful word makes a poor pair.
        2 * min(word_log_odds, 2.25) - 2.1,
        1.5 * log(max(likelihood, 0.01) / 0.7),
        # In Tanguy and Hathout (2002), pairs in -ade, -ance and -ence were right a quarter of the time at best.
        0.0 if productive else -0.7,
        0.3 * min(log(max(forms, 1)), 2.0),
        0.3 * (3 - log10(max(distance, 30))),
    )
    return sum(terms)
