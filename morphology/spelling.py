"""Keys under which the spellings of one word meet."""

import re
import unicodedata
from collections.abc import Iterable

_DOUBLED = re.compile(r"(.)(?=\1)")
_PLAIN = {code: unicodedata.normalize("NFD", chr(code))[0] for code in range(0xC0, 0x250)}
_PLAIN |= {ord("œ"): "oe", ord("æ"): "ae", ord("ß"): "ss"}


def unaccented(word: str) -> str:
    return word if word.isascii() else word.translate(_PLAIN)


def skeleton(word: str) -> str:
    """Without accents or doubled letters."""
    return _DOUBLED.sub("", unaccented(word))


def sounded(word: str, sounds: Iterable[tuple[str, str]]) -> str:
    """A skeleton with one spelling for each sound."""
    for spelling, sound in sounds:
        if spelling in word:
            word = word.replace(spelling, sound)
    return skeleton(word)


def is_vowel(letter: str) -> bool:
    return unaccented(letter)[0] in "aeiou"


def shortenings(word: str) -> set[str]:
    """The word, and the word less any one letter. Two words one slip apart share one of these."""
    return {word[:place] + word[place + 1 :] for place in range(len(word) + 1)}
