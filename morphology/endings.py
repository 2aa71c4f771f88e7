"""Analogy by endings: a word behaves like the known words that end as it does."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from marisa_trie import Trie

from morphology.cache import cached
from morphology.tries import mapped_keys

LONGEST_ENDING = 12
MOST_OUTCOMES = 24
NEGLIGIBLE = 1e-4

Shares = Mapping[str, float]


class Example(NamedTuple):
    word: str
    outcome: str
    reach: int
    """How many final letters the outcome rewrites; a shorter ending says nothing of it."""
    weight: float = 1.0


@dataclass(frozen=True, slots=True)
class Smoothing:
    caution: float
    """The weight of examples at which an ending counts as much as the next shorter one."""
    least_weight: float = 0.0
    """Endings with fewer examples than this are not kept."""


class Endings:
    """The probability of each outcome, given the longest ending that a word shares with the examples.

    The trie holds `<TAB>ending<TAB>number share number share...`, each ending backwards after `<`, so that one
    look-up finds the longest, and the list of outcomes after a line break.
    """

    def __init__(self, path: Path) -> None:
        self._trie = mapped_keys(path)
        self._outcomes: list[str] = json.loads(self._trie.keys("\n")[0])
        self._shares = lru_cache(maxsize=4096)(self._read_shares)

    def ending_of(self, word: str) -> str:
        """The longest ending of the word that has outcomes of its own."""
        backwards: list[str] = self._trie.prefixes(f"<{word[::-1]}")
        return backwards[-1][:0:-1] if backwards else ""

    def outcomes(self, word: str) -> Sequence[tuple[str, float]]:
        """Likeliest first."""
        return self._shares(self.ending_of(word))

    def _read_shares(self, ending: str) -> list[tuple[str, float]]:
        fields = "".join(self._trie.keys(f"\t{ending}\t")).rpartition("\t")[2].split()
        return [(self._outcomes[int(n)], float(share)) for n, share in zip(fields[::2], fields[1::2], strict=True)]


def cached_endings(name: str, key: str, examples: Callable[[], Iterable[Example]], smoothing: Smoothing) -> Endings:
    def build(path: Path) -> None:
        path.write_bytes(Trie(_records(list(examples()), smoothing), num_tries=1).tobytes())

    return cached(name, f"3 {key} {smoothing}", build, Endings)


def _records(examples: list[Example], smoothing: Smoothing) -> Iterator[str]:
    numbers = {outcome: n for n, outcome in enumerate(dict.fromkeys(example.outcome for example in examples))}
    yield "\n" + json.dumps(list(numbers))
    for ending, shares in _nodes("", examples, {}, 0, smoothing):
        yield f"<{ending[::-1]}"
        yield f"\t{ending}\t" + " ".join([f"{numbers[outcome]} {share:.3g}" for outcome, share in shares.items()])


def _nodes(
    ending: str, examples: list[Example], shorter: Shares, shorter_count: int, smoothing: Smoothing
) -> Iterator[tuple[str, Shares]]:
    """Smooth each ending with the next shorter one, unless it has the very same examples."""
    depth = len(ending)
    weights: defaultdict[str, float] = defaultdict(float)
    longer = defaultdict(list)
    total, news = 0.0, len(examples) != shorter_count
    for example in examples:
        word, outcome, reach, weight = example
        total += weight
        if reach <= depth:
            weights[outcome] += weight
            news |= reach == depth
        if len(word) > depth:
            longer[word[-depth - 1]].append(example)
    if depth and total < smoothing.least_weight:
        return
    shares = shorter
    if weights and news:
        shares = _smoothed(weights, total, shorter, smoothing.caution)
        yield ending, shares
    if depth < LONGEST_ENDING and (len(examples) > 1 or not weights):
        for letter, group in longer.items():
            yield from _nodes(letter + ending, group, shares, len(examples), smoothing)


def _smoothed(counts: Shares, total: float, shorter: Shares, caution: float) -> Shares:
    """`total` includes the examples that need a longer ending, so the shares may add up to less than 1."""
    weights = {outcome: caution * share for outcome, share in shorter.items()}
    for outcome, count in counts.items():
        weights[outcome] = weights.get(outcome, 0.0) + count
    total += caution if shorter else 0
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)[:MOST_OUTCOMES]
    return {outcome: weights[outcome] / total for outcome in ranked if weights[outcome] >= NEGLIGIBLE * total}
