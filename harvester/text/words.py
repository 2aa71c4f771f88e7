"""Where the words of a text are, and quick ways to those with an ending or a stem.

A word is a run of letters, with the hyphens that have a letter on both sides. A search compares eight shapes at a
time, so it gives every word that is asked for and a few more.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from harvester.text import accelerator
from harvester.text.alphabet import CAPITAL, HYPHEN, LETTER, Offsets, Shapes, eights_of, spell

Span = tuple[int, int]

_EIGHT = 8
_WITHOUT_CASE = np.uint64(int.from_bytes(bytes([0xFF & ~CAPITAL]) * _EIGHT))
_BATCH = 4096
_FEW_SEARCHES = 30


class Endings:
    """For each of the last letters of a word, and each shape, the endings that allow it there: a bit for each."""

    def __init__(self, endings: Iterable[str]) -> None:
        allowed = np.zeros((_EIGHT, 256), np.uint32)
        for number, ending in enumerate(endings):
            bit, shapes = np.uint32(1 << number % 32), spell(ending)[-_EIGHT:]
            allowed[: _EIGHT - len(shapes)] |= bit
            for place, shape in enumerate(shapes, _EIGHT - len(shapes)):
                allowed[place, [shape, shape | CAPITAL]] |= bit
        self._allowed = allowed
        # Two letters at a time, the last ones first.
        self._pairs = [(allowed[place + 1, :128, None] & allowed[place]).ravel() for place in (6, 4, 2)]

    def natively_in(self, shapes: Shapes) -> Iterator[Span]:
        """As `Words.ending_in`, without first finding every word."""
        offsets = iter(memoryview(accelerator.native.ending_in(shapes, self._allowed)).cast("i"))
        return zip(offsets, offsets, strict=True)

    def among(self, tails: NDArray[np.uint64]) -> NDArray[np.bool_]:
        pairs = tails.view("<u2")
        last, middle, first = self._pairs
        return (last.take(pairs[3::4]) & middle.take(pairs[2::4]) & first.take(pairs[1::4])) != 0


class Words:
    def __init__(self, shapes: Shapes) -> None:
        self.inside = shapes >= LETTER
        joining = (shapes[1:-1] == HYPHEN) & self.inside[:-2] & self.inside[2:]
        self._hyphens = joining.nonzero()[0] + 1
        self.inside[1:-1] |= joining
        edges = (self.inside[1:] != self.inside[:-1]).nonzero()[0] + 1
        self.starts, self.ends = edges[::2].copy(), edges[1::2].copy()
        self._eights = eights_of(b"".join((bytes(_EIGHT), shapes.data, bytes(_EIGHT))))
        self._searches = 0

    def ending_in(self, endings: Endings) -> Iterator[Span]:
        """Words that have one of the endings at their end or before a hyphen, in order."""
        found = endings.among(self._eights[np.concatenate((self.ends, self._hyphens))])
        chosen = found[: len(self.ends)]
        chosen[self.ends.searchsorted(self._hyphens[found[len(self.ends) :]])] = True
        return self._spans(chosen.nonzero()[0])

    def starting_with(self, stem: str) -> Iterator[Span]:
        """In no particular order. A page that is searched often has its words sorted."""
        low, high = _bounds(stem)
        self._searches += 1
        if self._searches <= _FEW_SEARCHES:
            return self._spans((self._heads - low <= high - low).nonzero()[0])
        order, heads = self._by_head
        return self._spans(order[heads.searchsorted(low) : heads.searchsorted(high, "right")])

    @cached_property
    def _heads(self) -> NDArray[np.uint64]:
        return self._eights[_EIGHT:][self.starts].byteswap() & _WITHOUT_CASE

    @cached_property
    def _by_head(self) -> tuple[Offsets, NDArray[np.uint64]]:
        order = self._heads.argsort()
        return order, self._heads.take(order)

    def _spans(self, numbers: Offsets) -> Iterator[Span]:
        for first in range(0, len(numbers), _BATCH):
            batch = numbers[first : first + _BATCH]
            yield from zip(self.starts.take(batch).tolist(), self.ends.take(batch).tolist(), strict=True)


@lru_cache(4096)
def _bounds(stem: str) -> tuple[np.uint64, np.uint64]:
    low, high = (int.from_bytes(spell(stem)[:_EIGHT].ljust(_EIGHT, filler)) for filler in (b"\0", b"\xff"))
    return np.uint64(low), np.uint64(high)
