"""How much a word that no list has ends like those that the lists have, which tells a name from a bare stem."""

from collections import Counter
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

    def features(self, stem: str, ending: str, category: str) -> Features:
        kind = NAME if category == NAME else "lemma"
        return {f"{kind}-ending:{size}": log1p(self._count(stem[-size:] + ending, category)) / 4 for size in (2, 3, 4)}

    def _count(self, ending: str, category: str) -> int:
        found = self._counts.get(f"{category} {ending[-_LONGEST:]}")
        return int(found[0]) if found else 0
