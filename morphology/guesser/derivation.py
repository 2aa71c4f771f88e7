"""What the listed word that a lemma extends says of it: *verbale*-ment is an adverb, *rengaine*-ment a noun."""

import json
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from morphology.cache import cached
from morphology.guesser.analysis import lexemes
from morphology.lexicon.lexicon import Lexicon
from morphology.lexicon.paradigm import Paradigm

SHORTEST_BASE = 4
LONGEST_SUFFIX = 6
CAUTION = 3


class Derivations:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._suffixed = lru_cache(64)(self._find_suffix)
        self._odds = cached("derivations", f"1 {lexicon.morphology_key} {CAUTION}", self._learn, _read)

    def odds(self, lemma: str, paradigm: Paradigm) -> float:
        """How much commoner this kind of table is after such a base than among all lemmas with the suffix."""
        return self._odds.get(f"{self._suffixed(lemma)} {_kind(paradigm)}", 1.0)

    def _find_suffix(self, lemma: str) -> str:
        """The suffix after the longest listed form that the lemma begins with, and that form's categories."""
        for cut in range(len(lemma) - 2, max(SHORTEST_BASE, len(lemma) - LONGEST_SUFFIX) - 1, -1):
            if categories := {p.category for other, p in self._lexicon.readings(lemma[:cut]) if other != lemma}:
                return f"{lemma[cut:]}\t{','.join(sorted(categories))}"
        return ""

    def _learn(self, path: Path) -> None:
        path.write_text(json.dumps(dict(self._lifts())), encoding="utf-8")

    def _lifts(self) -> Iterator[tuple[str, float]]:
        by_suffix: dict[str, Counter[str]] = {}
        by_base: dict[str, Counter[str]] = {}
        entries = [(lemma, _kind(paradigm)) for lemma, paradigm, _, _ in lexemes(self._lexicon)]
        for lemma, kind in entries:
            if suffixed := self._suffixed(lemma):
                by_base.setdefault(suffixed, Counter())[kind] += 1
                by_suffix.setdefault(suffixed.partition("\t")[0], Counter())
        for lemma, kind in entries:
            for length in range(2, LONGEST_SUFFIX + 1):
                if len(lemma) > length and (kinds := by_suffix.get(lemma[-length:])) is not None:
                    kinds[kind] += 1
        for suffixed, seen in by_base.items():
            kinds = by_suffix[suffixed.partition("\t")[0]]
            scale = seen.total() / kinds.total()
            for kind, count in kinds.items() if seen.total() > CAUTION else ():
                yield f"{suffixed} {kind}", round((seen[kind] + CAUTION) / (count * scale + CAUTION), 2)


def _kind(paradigm: Paradigm) -> str:
    return f"{paradigm.category} {min(len(paradigm.endings), 5)}"


def _read(path: Path) -> dict[str, float]:
    return dict(json.loads(path.read_text(encoding="utf-8")))
