"""Tag names as small numbers, so that what a tag means is a look-up in an array."""

from collections.abc import Iterable
from itertools import count

import numpy as np
from numpy.typing import NDArray

from harvester.text.elements import BLOCKS, COMMON, HIDDEN, INLINE, RAW, VOID

Kinds = NDArray[np.intp]

_ELEMENTS = sorted(INLINE | BLOCKS | RAW | HIDDEN | VOID | COMMON)
UNKNOWN, COMMENT = "?", "!"
KINDS = (UNKNOWN, COMMENT, *_ELEMENTS, *(f"/{name}" for name in _ELEMENTS))
"""A tag's kind is its place in this list."""
KIND = {name: kind for kind, name in enumerate(KINDS)}

# The first eight bytes of a name make a number, which a perfect hash takes to the tag's kind.
_ENDS_NAME = 0x80
SPELLING = bytes(
    _ENDS_NAME | byte if byte in b"\t\n\f\r />" else ord(chr(min(byte, 0x7F)).lower()) for byte in range(256)
)
_STOPS = np.uint64(0x8080808080808000)
KEYS = np.array([int.from_bytes(name.encode()[:8].translate(SPELLING), "little") for name in KINDS], np.uint64)
_SHIFT = np.uint64(64 - 14)
_FACTOR = next(
    factor
    for factor in (np.uint64(pow(0x9E3779B97F4A7C15, power, 1 << 64)) for power in count(1))
    if len(set((KEYS * factor >> _SHIFT).tolist())) == len(KINDS)
)
_SLOTS = np.zeros(1 << 14, np.intp)
_SLOTS[KEYS * _FACTOR >> _SHIFT] = range(len(KINDS))
_ONE, _SEVEN = np.uint64(1), np.uint64(7)


def kinds_of(names: bytes) -> Kinds:
    """`names` has, for each tag, the eight bytes that follow its `<`."""
    keys = np.frombuffer(names.translate(SPELLING), np.uint64)
    # Keep the bytes below the lowest one that ends a name. The first byte never does: it is the slash of an end tag.
    stops = keys & _STOPS
    keys = keys & (((stops & -stops) >> _SEVEN) - _ONE)
    kinds: Kinds = _SLOTS.take((keys * _FACTOR >> _SHIFT).view(np.int64))
    kinds[KEYS.take(kinds) != keys] = KIND[UNKNOWN]
    return kinds


def among(names: Iterable[str]) -> NDArray[np.bool_]:
    """For each kind of tag, whether it has one of these names."""
    table = np.zeros(len(KINDS), np.bool_)
    table[[KIND[name] for name in names]] = True
    return table


def steps(names: Iterable[str]) -> NDArray[np.int64]:
    """For each kind of tag, 1 if it opens one of these elements and -1 if it closes one."""
    names = list(names)
    return among(names).astype(np.int64) - among(f"/{name}" for name in names)
