"""Analogy by endings: a word behaves like the known words that end as it does."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from marisa_trie import Trie

from morphology.cache import cached

LONGEST_ENDING = 12
MOST_OUTCOMES = 24
NEGLIGIBLE = 1e-4


class Example(NamedTuple):
    word: str
    outcome: str
    reach: int
    """How many final letters the outcome rewrites; a shorter ending says nothing of it."""
    weight: float = 1.0


class Endings:
    """The probability of each outcome, given the longest ending that a word shares with the examples."""

    def __init__(self, path: Path) -> None:
        self._trie = Trie().mmap(str(path))

    def outcomes(self, word: str) -> list[tuple[str, float]]:
        """Likeliest first."""
        for start in range(max(0, len(word) - LONGEST_ENDING), len(word) + 1):
            if records := self._trie.keys(f"{word[start:]}\t"):
                return list(json.loads(records[0].partition("\t")[2]).items())
        return []


def cached_endings(name: str, key: str, examples: Callable[[], Iterable[Example]], caution: float) -> Endings:
    """`caution` is how many examples an ending needs to weigh as much as the next shorter one."""

    def build(path: Path) -> None:
        nodes = _nodes("", list(examples()), {}, caution, 0)
        records = (f"{ending}\t{json.dumps(shares, ensure_ascii=False)}" for ending, shares in nodes)
        path.write_bytes(Trie(records, num_tries=1).tobytes())

    return cached(name, f"{key} {caution}", build, Endings)


def _nodes(
    ending: str, examples: list[Example], shorter: Mapping[str, float], caution: float, already: int
) -> Iterator[tuple[str, Mapping[str, float]]]:
    """Smooth each ending with the next shorter one. An ending that tells no examples apart adds nothing."""
    depth = len(ending)
    reached = [example for example in examples if example.reach <= depth]
    shares = shorter
    if reached and (len(examples) != already or any(example.reach == depth for example in reached)):
        shares = _smoothed(reached, shorter, caution)
        yield ending, shares
    if depth < LONGEST_ENDING and (len(examples) > 1 or not reached):
        longer = defaultdict(list)
        for example in examples:
            if len(example.word) > depth:
                longer[example.word[-depth - 1]].append(example)
        for letter, group in longer.items():
            yield from _nodes(letter + ending, group, shares, caution, len(examples))


def _smoothed(examples: list[Example], shorter: Mapping[str, float], caution: float) -> dict[str, float]:
    weights = defaultdict(float, {outcome: caution * share for outcome, share in shorter.items()})
    for example in examples:
        weights[example.outcome] += example.weight
    total = sum(weights.values())
    ranked = sorted(weights.items(), key=lambda item: (-item[1], item[0]))[:MOST_OUTCOMES]
    return {outcome: round(weight / total, 5) for outcome, weight in ranked if weight / total >= NEGLIGIBLE}
