"""How much the letters of a word look like those of the language, and like those of the one that lends it most."""

import json
from collections import Counter
from math import log
from pathlib import Path

from morphology.cache import cached
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile

ORDER = 4
LISTED = 2.5
"""The Zipf frequency from which a word of the lending language is learnt from."""
DISCOUNT = 5.0
"""As many uses of a shorter run of letters as weigh like one of a longer run."""
ALPHABET = 40


class Letters:
    """Two character n-gram models, each interpolated with its shorter runs."""

    def __init__(self, profile: Profile, lexicon: Lexicon, own: Frequencies, lender: Frequencies) -> None:
        def build(path: Path) -> None:
            ours = [word for word, _ in own.listed() if word in lexicon] or list(lexicon.forms())
            theirs = [word for word, zipf in lender.listed() if zipf >= LISTED and word not in lexicon]
            path.write_text(json.dumps([_runs(ours), _runs(theirs)]), encoding="utf-8")

        key = repr((1, lexicon.key, profile.language, profile.foreign_languages[:1]))
        self._own, self._lent = cached("letters", key, build, lambda path: json.loads(path.read_text(encoding="utf-8")))

    def surprise(self, word: str) -> tuple[float, float]:
        """The mean negative log-probability of a letter, in this language and in the other."""
        return _surprise(word, self._own), _surprise(word, self._lent)


def _padded(word: str) -> str:
    return f"{'^' * (ORDER - 1)}{word}$"


def _runs(words: list[str]) -> Counter[str]:
    longest = Counter(one[at : at + ORDER] for one in map(_padded, words) for at in range(len(one) - ORDER + 1))
    runs = Counter[str]()
    for run, times in longest.items():
        for start in range(ORDER):
            runs[run[start:]] += times
            runs[run[start:-1] + "*"] += times
    return runs


def _surprise(word: str, runs: dict[str, int]) -> float:
    padded, total = _padded(word), 0.0
    for end in range(ORDER, len(padded) + 1):
        chance = 1 / ALPHABET
        for size in range(1, ORDER + 1):
            run = padded[end - size : end]
            chance = (runs.get(run, 0) + DISCOUNT * chance) / (runs.get(run[:-1] + "*", 0) + DISCOUNT)
        total -= log(chance)
    return total / (len(word) + 1)
