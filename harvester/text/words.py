"""Where the words of a text are, and quick ways to those with an ending or a stem.

A word is a run of letters, with the hyphens that have a letter on both sides. A search compares eight shapes at a
time, so it gives every word that is asked for and a few more.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from harvester.text import accelerator
from harvester.text.alphabet import CAPITAL, HYPHEN, LETTER, Offsets, Shapes, eights_of, is_letter, spell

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
        self.allowed = allowed
        # Two letters at a time, the last ones first.
        self._pairs = [(allowed[place + 1, :128, None] & allowed[place]).ravel() for place in (6, 4, 2)]

    def among(self, tails: NDArray[np.uint64]) -> NDArray[np.bool_]:
        pairs = tails.view("<u2")
        last, middle, first = self._pairs
        endings: NDArray[np.uint32] = last.take(pairs[3::4]) & middle.take(pairs[2::4]) & first.take(pairs[1::4])
        return endings.astype(np.bool_)


class Words:
    """The arrays are built when they are first needed, which with the accelerator is seldom."""

    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._searches = 0

    def ending_in(self, endings: Endings) -> Iterator[Span]:
        """Words that have one of the endings at their end or before a hyphen, in order."""
        if accelerator.enabled:
            return _unpacked(accelerator.native.ending_in(self._shapes, endings.allowed))
        found = endings.among(self._eights[np.concatenate((self.ends, self._hyphens))])
        chosen = found[: len(self.ends)]
        chosen[self.ends.searchsorted(self._hyphens[found[len(self.ends) :]])] = True
        return self._spans(chosen.nonzero()[0])

    def starting_with(self, stem: str) -> Iterator[Span]:
        """In no particular order. A page that is searched often has its words sorted."""
        self._searches += 1
        if accelerator.enabled and self._searches <= _FEW_SEARCHES and stem and is_letter(stem[0]):
            return _unpacked(accelerator.native.starting_with(self._shapes, spell(stem[:_EIGHT])))
        low, high = _bounds(stem)
        if self._searches <= _FEW_SEARCHES:
            return self._spans((self._heads - low <= high - low).nonzero()[0])
        order, heads = self._by_head
        return self._spans(order[heads.searchsorted(low) : heads.searchsorted(high, "right")])

    @cached_property
    def inside(self) -> NDArray[np.bool_]:
        inside = self._shapes >= LETTER
        inside[self._hyphens] = True
        return inside

    @cached_property
    def starts(self) -> Offsets:
        return (self.inside[1:] > self.inside[:-1]).nonzero()[0] + 1

    @cached_property
    def ends(self) -> Offsets:
        return (self.inside[1:] < self.inside[:-1]).nonzero()[0] + 1

    @cached_property
    def _hyphens(self) -> Offsets:
        shapes = self._shapes
        return np.flatnonzero((shapes[1:-1] == HYPHEN) & (shapes[:-2] >= LETTER) & (shapes[2:] >= LETTER)) + 1

    @cached_property
    def _eights(self) -> NDArray[np.uint64]:
        return eights_of(b"".join((bytes(_EIGHT), self._shapes.data, bytes(_EIGHT))))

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


def _unpacked(spans: bytes) -> Iterator[Span]:
    offsets = iter(memoryview(spans).cast("i"))
    return zip(offsets, offsets, strict=True)


@lru_cache(4096)
def _bounds(stem: str) -> tuple[np.uint64, np.uint64]:
    low, high = (int.from_bytes(spell(stem)[:_EIGHT].ljust(_EIGHT, filler)) for filler in (b"\0", b"\xff"))
    return np.uint64(low), np.uint64(high)
