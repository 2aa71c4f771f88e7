"""A look at the tags of a page before it is parsed.

The parser's own `text()` is fast but glues blocks together, and walking its tree from Python costs as much as the
parse. So a white-space mark is put before each tag that parts words, and `text()` then gives the right words.
Whatever only looks like a tag, in a script, a comment or an attribute, gets a mark too, which does no harm there.
"""

from itertools import count

import numpy as np
from numpy.typing import NDArray

from harvester.text.alphabet import BREAK
from harvester.text.elements import BLOCKS, CODE, HIDDEN, INLINE, VOID
from harvester.text.refusal import MAX_TAGS, Refusal, check_size

MAX_WORK = 4_000_000
"""Tags times depth: for each tag, the parser may go through every element that is open, or copy it."""

_ALWAYS_FINE = 100

_OTHER = 1
_NAMES = ("", "?", *sorted(INLINE | BLOCKS | HIDDEN | VOID | {"template"}))
_LINK = _NAMES.index("a")


def _flags(names: frozenset[str]) -> NDArray[np.bool_]:
    return np.array([name in names for name in _NAMES])


_MARKS = np.where(_flags(BLOCKS), ord(BREAK), np.where(_flags(INLINE | {""}), 0, ord(" "))).astype(np.uint8)
_NESTS = ~_flags(VOID | {"", "a"})
_NEEDED = _flags(HIDDEN | CODE | {"html", "template", "title"})

# The first eight letters of a name make a number, which a perfect hash takes to the name's index.
_KEYS = np.array([int.from_bytes(name.encode()[:8], "little") for name in _NAMES], np.uint64)
_MODULUS = next(size for size in count(1009, 2) if len(set((_KEYS % size).tolist())) == len(_KEYS))
_SLOTS = np.full(_MODULUS, _OTHER, np.intp)
_SLOTS[_KEYS % _MODULUS] = range(len(_KEYS))
_LETTER_BITS = np.uint64(0x4040404040404040)
_CASE_BITS = np.uint64(0x2020202020202020)
_PADDING = b" " * 10


class Tags:
    def __init__(self, source: bytes) -> None:
        padded = source + _PADDING
        self._bytes = np.frombuffer(padded, np.uint8)
        is_start = self._bytes == ord("<")
        if len(source) > MAX_TAGS:
            check_size(int(np.count_nonzero(is_start)), MAX_TAGS, "tags")
        self._starts = is_start.nonzero()[0]
        self._closes = self._bytes.take(self._starts + 1) == ord("/")
        eights = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))[self._starts + 1 + self._closes]
        # Only letters have bit 6. The lowest byte without it ends the name.
        stops = ~eights & _LETTER_BITS
        keys = (eights | _CASE_BITS) & (((stops & -stops) >> 6) - 1)
        self._names = _SLOTS.take((keys % _MODULUS).view(np.int64))
        self._names[_KEYS.take(self._names) != keys] = _OTHER
        self.present = {_NAMES[name] for name in np.bincount(self._names).nonzero()[0].tolist()}

    def marked_source(self) -> bytes:
        marks = _MARKS.take(self._names)
        # Links that touch are set apart by a style sheet.
        touching = (self._names[1:] == _LINK) & (self._names[:-1] == _LINK) & self._closes[:-1]
        marks[1:][touching & (self._starts[1:] - self._starts[:-1] == len("</a>"))] = ord(" ")
        marked = marks.nonzero()[0]
        places = self._starts.take(marked) + np.arange(len(marked))
        source = np.empty(len(self._bytes) + len(marked), np.uint8)
        original = np.ones(len(source), np.bool_)
        original[places] = False
        source[places] = marks.take(marked)
        source[original] = self._shallow()
        return source[: -len(_PADDING)].tobytes()

    def _shallow(self) -> NDArray[np.uint8]:
        """In a page that nests too deep, the tags that only give structure become comments; their marks remain."""
        nesting = _NESTS.take(self._names)
        if not self._too_deep(nesting):
            return self._bytes
        needed = _NEEDED.take(self._names)
        if self._too_deep(nesting & needed):
            raise Refusal("too-deep", "thousands of elements within one another")
        flat = self._bytes.copy()
        flat[self._starts[nesting & ~needed] + 1] = ord("!")
        return flat

    def _too_deep(self, counted: NDArray[np.bool_]) -> bool:
        allowed = MAX_WORK // max(len(counted), 1)
        if np.count_nonzero(counted & ~self._closes) <= allowed:
            return False
        names, steps = self._names[counted], 1 - 2 * self._closes[counted]
        # Name by name, so that end tags which close nothing do not hide the depth.
        order = names.astype(np.uint8).argsort(kind="stable")
        names = names.take(order)
        balance = steps.take(order).cumsum() - names * (2 * MAX_TAGS)
        depths = balance - np.minimum.accumulate(balance) + 1
        firsts = np.diff(names, prepend=-1).nonzero()[0]
        return int(np.maximum.reduceat(depths, firsts).sum()) > max(allowed, _ALWAYS_FINE)
