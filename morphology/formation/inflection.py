"""The forms of a lemma that the lexicon lacks, by analogy with the lemmas that it has."""

import json
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

from morphology.cache import cached
from morphology.endings import Example, Smoothing, cached_endings
from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import Paradigm
from morphology.profile import Category

ALLOMORPH_SHARE = 0.04
SHORTEST_HEAD = 5


class Inflector:
    def __init__(self, lexicon: Lexicon, category: Category) -> None:
        self._lexicon = lexicon
        self._category = category
        key = f"1 {lexicon.morphology_key} {category}"
        self._models = cached_endings("inflection", key, self._examples, Smoothing(caution=4))
        self._endings = cached("lemma-endings", key, self._write_endings, _read_endings)
        # A prediction asks about the same few lemmas several times over.
        self.head = lru_cache(maxsize=64)(self._head)
        self.forms = lru_cache(maxsize=64)(self._forms)
        self._likely = cache(lambda ending: [paradigm for _, paradigm, _ in self.models(ending)])

    def familiarity(self, lemma: str) -> float:
        """Below 1 for a lemma that ends as no known one does, such as *égrèner*."""
        return 1.0 if lemma[-4:] in self._endings else 0.4 if lemma[-3:] in self._endings else 0.05

    def _head(self, lemma: str) -> str | None:
        """The longest known lemma that this one ends with: *produire* for *sous-surproduire*."""
        for start in range(2, len(lemma) - SHORTEST_HEAD + 1):
            if lemma[start:] in self._lexicon and self._lexicon.paradigm(lemma[start:], self._category):
                return lemma[start:]
        return None

    def _forms(self, lemma: str) -> tuple[str, ...]:
        """The union of the likely tables, so that *créneler* gets both *crénelle* and *crénèle*."""
        head = self.head(lemma)
        inherited = self._lexicon.paradigm(head, self._category) if head else None
        forms = [lemma]
        for paradigm in (inherited, *self._likely(self._models.ending_of(lemma))):
            if paradigm and lemma.endswith(paradigm.ending):
                forms += paradigm.forms(lemma)
        return tuple(dict.fromkeys(forms))

    def models(self, lemma: str) -> list[tuple[str, Paradigm, float]]:
        """The known lemmas that this one may inflect like, likeliest first, with their paradigms and shares."""
        return [
            (model, paradigm, share)
            for rank, (model, share) in enumerate(self._models.outcomes(lemma))
            if (share >= ALLOMORPH_SHARE or not rank) and (paradigm := self._lexicon.paradigm(model, self._category))
        ]

    def _examples(self) -> Iterator[Example]:
        """A paradigm goes by the name of its first lemma."""
        models: dict[Paradigm, str] = {}
        for lemma, paradigm in self._lexicon.lexemes(self._category).items():
            if lemma.isalpha():
                yield Example(lemma, models.setdefault(paradigm, lemma), len(paradigm.ending))

    def _write_endings(self, path: Path) -> None:
        lemmas = self._lexicon.lemmas(self._category)
        path.write_text(
            json.dumps(sorted({lemma[-length:] for lemma in lemmas for length in (3, 4)})), encoding="utf-8"
        )


def _read_endings(path: Path) -> frozenset[str]:
    return frozenset(json.loads(path.read_text(encoding="utf-8")))
