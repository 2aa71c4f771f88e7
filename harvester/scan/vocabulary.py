"""The distinct words of a page's prose, for the modules that learn from a vocabulary."""

import re
from collections import Counter
from itertools import islice

import numpy as np

from harvester.scan.newness import MAX_WORD
from harvester.text.alphabet import APOSTROPHE, DOT, SYMBOL, text_of
from harvester.text.prose import Prose

MAX_VOCABULARY = 50_000

_ENOUGH_TO_TELL = 200
_LEAST_STOP_WORDS = 3
_MOST_DISTINCT = 0.9
_CODE_WORD = re.compile(r"(?<![\w./\\@#=&%$<>{}|~^-])[^\W\d_]++(?:-[^\W\d_]++)*+(?![\w/\\@#=&%$<>{}|~^'’]|\.\w)")


def vocabulary_of(prose: Prose, stop_words: frozenset[str]) -> str:
    """Lower-case words in order of appearance, less inline code, pieces of addresses and elided words."""
    words = _free_standing(prose)
    if code := prose.tree.code() if prose.tree else "":
        counts = Counter(words)
        counts.subtract(_CODE_WORD.findall(code))
        distinct = dict.fromkeys(word for word, count in counts.items() if count > 0)
    else:
        distinct = dict.fromkeys(words)
    if not is_prose(len(words), distinct, stop_words):
        return ""
    return " ".join(islice(filter(str.islower, distinct), MAX_VOCABULARY))


def is_prose(length: int, distinct: dict[str, None], stop_words: frozenset[str]) -> bool:
    """Prose repeats itself, which a word list does not, and has the stop words of its language."""
    if length < _ENOUGH_TO_TELL:
        return True
    present = len(distinct.keys() & stop_words)
    return len(distinct) <= _MOST_DISTINCT * length and present >= min(_LEAST_STOP_WORDS, len(stop_words))


def _free_standing(prose: Prose) -> list[str]:
    """All the words. One that does not stand free is given a capital, and so goes out with the names."""
    words, shapes = prose.words, prose.layout.shapes
    before, after = shapes.take(words.starts - 1), shapes.take(words.ends)
    runs_on = (after == DOT) & words.inside.take(words.ends + 1, mode="clip")
    bound = (before == SYMBOL) | (before == DOT) | (after == SYMBOL) | (after == APOSTROPHE) | runs_on
    codes = (prose.layout.codes - np.uint32(ord(" "))) * words.inside + np.uint32(ord(" "))
    codes[words.starts[bound | (words.ends - words.starts > MAX_WORD)]] = ord("X")
    return text_of(codes).split()
