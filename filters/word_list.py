"""Reject words that are listed rather than used."""

import re
from itertools import pairwise

from filters.hit import Hit

WORD = re.compile(r"[^\W\d_]+")
REACH = 5


def in_sorted_run(text: str, hit: Hit) -> bool:
    """The neighbours begin like the word, as they do in a dictionary."""
    before = WORD.findall(text[max(hit.start - 20 * REACH, 0) : hit.start])[-REACH:]
    run = before + WORD.findall(text[hit.start : hit.end + 20 * REACH])[: REACH + 1]
    return sum(left[:2] == right[:2] and left != right for left, right in pairwise(run)) >= REACH
