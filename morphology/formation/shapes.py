"""How much a word that no list has ends like those that the lists have, which tells a name from a bare stem."""

from collections import Counter
from functools import lru_cache
from math import log1p
from pathlib import Path

from marisa_trie import BytesTrie

from morphology.cache import cached
from morphology.formation.derivation import Features
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.lexicon.lexicon import Lexicon
from morphology.tries import mapped, save

NAME = "name"
"""Stands for a category."""
_LONGEST = 8


class Shapes:
    def __init__(self, lexicon: Lexicon, dictionary: Lexicon) -> None:
        def build(path: Path) -> None:
            words = {(str(one), lemma) for one in OPEN_CLASSES for lemma in lexicon.lemmas(one)}
            words |= {(NAME, form.lower()) for one in (lexicon, dictionary) for form in one.forms() if form.istitle()}
            counts = Counter(
                f"{category} {word[-size:]}"
                for category, word in words
                for size in range(2, min(len(word), _LONGEST) + 1)
            )
            save(BytesTrie((ending, b"%d" % count) for ending, count in counts.items()), path)

        self._counts = cached("shapes", f"2 {lexicon.morphology_key} {dictionary.key}", build, mapped)
        self._weight = lru_cache(20_000)(self._read_weight)

    def features(self, stem: str, ending: str, category: str) -> Features:
        kind = NAME if category == NAME else "lemma"
        return {f"{kind}-ending:{size}": self._weight(stem[-size:] + ending, category) for size in (2, 3, 4)}

    def _read_weight(self, ending: str, category: str) -> float:
        found = self._counts.get(f"{category} {ending[-_LONGEST:]}")
        return log1p(int(found[0])) / 4 if found else 0.0
