"""Reject words that stand among the stop words of another language."""

import re

from filters.hit import Hit

WORD = re.compile(r"[^\W\d_]+")
REACH = 25
"""Words on each side: the window of 50 of Hathout and Tanguy (2002)."""


def among_foreign_words(text: str, hit: Hit, foreign: frozenset[str]) -> bool:
    before = WORD.findall(text[max(hit.start - 8 * REACH, 0) : hit.start].lower())[-REACH:]
    after = WORD.findall(text[hit.end : hit.end + 8 * REACH].lower())[:REACH]
    return len(foreign.intersection(before + after)) >= 3
