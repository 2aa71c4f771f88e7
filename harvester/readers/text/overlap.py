"""Whether one text is already in another, whatever their punctuation and their layout."""

import re
from itertools import pairwise

_WORD = re.compile(r"\w+")
_SHARE = 0.8
"""Of its pairs of words. A copy differs a little, by its captions or where it was cut."""


def holds(text: str, excerpt: str) -> bool:
    pairs = set(pairwise(_WORD.findall(excerpt.lower())))
    return len(pairs.intersection(pairwise(_WORD.findall(text.lower())))) >= _SHARE * len(pairs)
