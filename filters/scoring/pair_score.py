"""Weigh the evidence that a word derives from a base. There are too few labelled pairs to fit these weights."""

from math import expm1, log, log10

CHARACTERS_A_WORD = 6
COMMON = 5.4
"""The Zipf frequency past which a base stands on most long pages, whatever they are about."""
RARE = 3.0
"""And the one under which it is seldom there without a reason."""


def coincidence(zipf: float, distance: int) -> float:
    """The chance that a word of this frequency stands so close to any other."""
    return -expm1(-(10 ** (zipf - 9)) * 2 * max(distance, 300) / CHARACTERS_A_WORD)


def pair_log_odds(
    word_log_odds: float, likelihood: float, productive: bool, forms: int, distance: int, zipf: float
) -> float:
    """`likelihood` is that of this base, of which `forms` were met; `distance` is in characters."""
    terms = (
        # A typo often stands beside the base of the word that was meant, so a doubtful word makes a poor pair.
        2 * min(word_log_odds, 2.75) - 2.05,
        1.5 * log(max(likelihood, 0.01) / 0.7),
        # In Tanguy and Hathout (2002), pairs in -ade, -ance and -ence were right a quarter of the time at best.
        0.0 if productive else -0.7,
        0.3 * min(log(max(forms, 1)), 2.0),
        0.3 * (3 - log10(max(distance, 30))),
        -3.0 * coincidence(zipf, distance) - 4.5 * max(zipf - COMMON, 0.0),
        1.0 * (zipf < RARE),
    )
    return sum(terms)
