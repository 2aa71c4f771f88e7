"""How much a word that no list has ends like those that the lists have, which tells *Harcanville* from *Harcanvill*."""

from bisect import bisect_left
from math import log1p
from pathlib import Path

from morphology.cache import cached
from morphology.formation.derivation import Features
from morphology.guesser.analysis import OPEN_CLASSES
from morphology.lexicon.lexicon import Lexicon

NAME = "name"
"""Stands for a category."""


class Shapes:
    def __init__(self, lexicon: Lexicon, dictionary: Lexicon) -> None:
        def build(path: Path) -> None:
            rows = {f"{one} {lemma[::-1]}" for one in OPEN_CLASSES for lemma in lexicon.lemmas(one)}
            names = (form for words in (lexicon, dictionary) for form in words.forms() if form.istitle())
            rows.update(f"{NAME} {name.lower()[::-1]}" for name in names)
            path.write_text("\n".join(sorted(rows)), encoding="utf-8")

        self._backwards = cached("shapes", f"1 {lexicon.morphology_key} {dictionary.key}", build, _read)

    def features(self, stem: str, ending: str, category: str) -> Features:
        kind = NAME if category == NAME else "lemma"
        return {f"{kind}-ending:{size}": log1p(self._count(stem[-size:] + ending, category)) / 4 for size in (2, 3, 4)}

    def _count(self, ending: str, category: str) -> int:
        start = f"{category} {ending[::-1]}"
        return bisect_left(self._backwards, start + "\U0010ffff") - bisect_left(self._backwards, start)


def _read(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").split("\n")
