"""Where the words of a text are, and quick ways to those with an ending or a stem.

A word is a run of letters, with the hyphens that have a letter on both sides. A search goes by shapes, so it gives
every word that is asked for and a few more.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from harvester.text.alphabet import HYPHEN, LETTER, Offsets, Shapes, spell

Span = tuple[int, int]

_TAIL = 5
_HEAD = 8
_BATCH = 4096


class Endings:
    """For each of the last letters of a word, and each shape, the endings that allow it there: a bit for each."""

    def __init__(self, endings: Iterable[str]) -> None:
        self.allowed = np.zeros((_TAIL, 256), np.uint32)
        for number, ending in enumerate(endings):
            bit = np.uint32(1 << number % 32)
            self.allowed[len(ending) :] |= bit
            for place, shape in enumerate(spell(ending)[::-1][:_TAIL]):
                self.allowed[place, shape] |= bit


class Words:
    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self.inside = shapes >= LETTER
        hyphens = (shapes == HYPHEN).nonzero()[0]
        self._hyphens = hyphens[self.inside.take(hyphens - 1) & self.inside.take(hyphens + 1)]
        self.inside[self._hyphens] = True
        edges = (self.inside[1:] != self.inside[:-1]).nonzero()[0] + 1
        self.starts, self.ends = edges[::2], edges[1::2]

    def ending_in(self, endings: Endings) -> Iterator[Span]:
        """Words that have one of the endings at their end or before a hyphen, in order."""
        stops = np.concatenate((self.ends, self._hyphens))
        possible = endings.allowed[0].take(self._shapes.take(stops - 1))
        for place in range(1, _TAIL):
            possible &= endings.allowed[place].take(self._shapes.take(stops - (place + 1), mode="clip"))
        chosen = np.zeros(len(self.ends), np.bool_)
        chosen[self.ends.searchsorted(stops[possible != 0])] = True
        return self._spans(chosen.nonzero()[0])

    def starting_with(self, stem: str) -> Iterator[Span]:
        """In no particular order."""
        order, heads = self._by_head
        shapes = spell(stem)[:_HEAD]
        bounds = [int.from_bytes(shapes.ljust(_HEAD, filler)) for filler in (b"\0", b"\xff")]
        first = heads.searchsorted(np.uint64(bounds[0]))
        last = heads.searchsorted(np.uint64(bounds[1]), "right")
        return self._spans(order[first:last])

    @cached_property
    def _by_head(self) -> tuple[Offsets, NDArray[np.uint64]]:
        padded = self._shapes.tobytes() + bytes(_HEAD)
        heads = np.ndarray(len(self._shapes), ">u8", padded, strides=(1,))[self.starts].astype(np.uint64)
        order = heads.argsort()
        return order, heads.take(order)

    def _spans(self, numbers: Offsets) -> Iterator[Span]:
        for first in range(0, len(numbers), _BATCH):
            batch = numbers[first : first + _BATCH]
            yield from zip(self.starts[batch].tolist(), self.ends[batch].tolist(), strict=True)
