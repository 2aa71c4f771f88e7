"""The guesser of de Loupy, Bagur and Blancafort (2009): endings of 1 to 5 letters, weighted by their entropy."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from math import log
from pathlib import Path
from typing import Any

from marisa_trie import Trie

from morphology.cache import cached
from morphology.guesser.analysis import Analysis, Cell, lexemes
from morphology.lexicon.lexicon import Lexicon
from morphology.tries import mapped_keys

THRESHOLD = 0.05
LENGTHS = range(1, 6)

Level = Mapping[str, Counter[int]]
"""For each ending of one length, how often each (paradigm, tag) has it."""


class PaperGuesser:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._trie = cached("guesser-paper", f"1 {lexicon.morphology_key}", self._learn, _open)
        self.weights: list[float] = self._record("W")
        self._cells = [Cell.parse(text) for text in self._record("C")]
        self._shares = lru_cache(maxsize=4096)(self._read_shares)

    def analyses(self, form: str, least: float = 0) -> list[Analysis]:
        """One for each coherent (paradigm, tag) that scores `least`, so a (lemma, paradigm) may come several times."""
        scores: defaultdict[int, float] = defaultdict(float)
        for length, weight in zip(LENGTHS, self.weights, strict=True):
            for number, share in self._shares(form[-length:]) if length <= len(form) else ():
                scores[number] += weight * share
        kept = [(self._cells[number], score) for number, score in scores.items() if score >= least]
        return list(filter(None, (cell.analyse(form, self._lexicon, score) for cell, score in kept)))

    def _read_shares(self, ending: str) -> list[tuple[int, float]]:
        counts = self._record(f"E{ending}")
        total = sum(count for _, count in counts)
        return [(number, count / total) for number, count in counts]

    def _record(self, name: str) -> list[Any]:
        records = self._trie.keys(f"{name}\t")
        return json.loads(records[0].partition("\t")[2]) if records else []

    def _learn(self, path: Path) -> None:
        numbers: dict[tuple[Cell, str], int] = {}
        levels: list[defaultdict[str, Counter[int]]] = [defaultdict(Counter) for _ in LENGTHS]
        for (ending, number), count in Counter(self._longest_endings(numbers)).items():
            for length, level in zip(LENGTHS[: len(ending)], levels, strict=False):
                level[ending[-length:]][number] += count
        records = {f"E{ending}": list(counts.items()) for level in levels for ending, counts in level.items()}
        tables = {"W": entropy_weights(list(levels)), "C": [str(cell) for cell, _ in numbers], **records}
        keys = (f"{name}\t{json.dumps(table, separators=(',', ':'))}" for name, table in tables.items())
        path.write_bytes(Trie(keys, num_tries=1).tobytes())

    def _longest_endings(self, numbers: dict[tuple[Cell, str], int]) -> Iterator[tuple[str, int]]:
        cells: dict[tuple[str, str], list[tuple[str, int]]] = {}
        for lemma, paradigm, model, _ in lexemes(self._lexicon):
            if (paradigm.category, model) not in cells:
                cells[paradigm.category, model] = [
                    (ending, numbers.setdefault((Cell(paradigm.category, model, ending), tag), len(numbers)))
                    for ending, tag in paradigm.cells
                ]
            stem = paradigm.stem_of(lemma)
            yield from (((stem + ending)[-LENGTHS[-1] :], number) for ending, number in cells[paradigm.category, model])


def entropy_weights(levels: list[Level]) -> list[float]:
    """Each length weighs 1 - H, normalised. H is its endings' mean entropy, as a share of the highest possible."""
    outcomes = {outcome for counts in levels[0].values() for outcome in counts}
    highest = log(len(outcomes) + 1) or 1.0
    weights = [1 - sum(map(_entropy, level.values())) / len(level) / highest if level else 0.0 for level in levels]
    return [weight / (sum(weights) or 1) for weight in weights]


def _entropy(counts: Counter[int]) -> float:
    total = counts.total()
    return -sum(count / total * log(count / total) for count in counts.values())


def _open(path: Path) -> Trie:
    return mapped_keys(path)
