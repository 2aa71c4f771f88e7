"""Reject the simple misspellings of the papers: accents, doubled letters and a stop word glued on."""

import re
from collections.abc import Iterator

from morphology.lexicon import Lexicon

ACCENTS = {letter: group for group in ("aàâä", "eéèêë", "iîï", "oôö", "uùûü", "cç") for letter in group}


def simple_correction(word: str, lexicon: Lexicon, stop_words: frozenset[str]) -> str | None:
    for spelling in _respellings(word):
        if spelling in lexicon:
            return spelling
    for cut in range(2, len(word) - 3):
        if word[:cut] in stop_words and word[cut:] in lexicon:
            return f"{word[:cut]} {word[cut:]}"
    return None


def _respellings(word: str) -> Iterator[str]:
    yield re.sub(r"(.)\1+", r"\1", word)
    for place, letter in enumerate(word):
        head, tail = word[:place], word[place + 1 :]
        yield from (head + other + tail for other in ACCENTS.get(letter, ""))
        yield head + tail if tail.startswith(letter) else head + 2 * letter + tail
