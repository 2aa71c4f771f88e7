"""Where the tags of a page are, and which they are, without building its tree.

Nearly every tag runs from a `<` to the next `>`, and all of those are found at once, in arrays. The others (comments,
scripts, tags with a bracket in an attribute) are read one by one by the rules of the HTML standard, section 13.2.5.
A comment counts as one tag, and so does a script or a style sheet with its content.
"""

import re
import sys
from collections.abc import Iterable
from itertools import count

import numpy as np
from numpy.typing import NDArray

from harvester.text.alphabet import Offsets, eights_of
from harvester.text.elements import BLOCKS, COMMON, HIDDEN, INLINE, RAW, VOID
from harvester.text.refusal import MAX_TAGS, check_size

Kinds = NDArray[np.intp]

_ELEMENTS = sorted(INLINE | BLOCKS | RAW | HIDDEN | VOID | COMMON)
UNKNOWN, COMMENT = "?", "!"
KINDS = (UNKNOWN, COMMENT, *_ELEMENTS, *(f"/{name}" for name in _ELEMENTS))
"""A tag's kind is its place in this list."""
KIND = {name: kind for kind, name in enumerate(KINDS)}


def among(names: Iterable[str]) -> NDArray[np.bool_]:
    """For each kind of tag, whether it has one of these names."""
    table = np.zeros(len(KINDS), np.bool_)
    table[[KIND[name] for name in names]] = True
    return table


def steps(names: Iterable[str]) -> NDArray[np.int64]:
    """For each kind of tag, 1 if it opens one of these elements and -1 if it closes one."""
    names = list(names)
    return among(names).astype(np.int64) - among(f"/{name}" for name in names)


_ATTRIBUTES = rb"""(?:[^>=]++|=\s*+(?:"[^"]*+"?|'[^']*+'?|[^\s>]*+))*+>?"""
TAG = re.compile(rb"</?[a-zA-Z][^\s/>]*+" + _ATTRIBUTES)
# Between `<!--` and `-->`, a script may write another script, whose end tag is not its own.
_WRITTEN_SCRIPT = rb"<script[\s/>](?:(?!-->|</script[\s/>]).)*+(?:</script[\s/>])?"
_SCRIPT = rb"(?:[^<]++|<!(?=--)(?:%b|(?!-->|</script[\s/>]).)*+|<(?!/script[\s/>]))*+" % _WRITTEN_SCRIPT
_MARKUP = re.compile(
    b"|".join(
        (
            rb"<!--(?:-?>|(?:[^-]++|-(?!-!?>))*+(?:--!?>)?)",
            rb"<script(?=[\s/>])%b%b(?:</%b)?" % (_ATTRIBUTES, _SCRIPT, _ATTRIBUTES),
            rb"<(%b)(?=[\s/>])%b(?:[^<]++|<(?!/\1[\s/>]))*+(?:</%b)?"
            % ("|".join(sorted(RAW)).encode(), _ATTRIBUTES, _ATTRIBUTES),
            TAG.pattern,
            rb"<[!?/][^>]*+>?",
        )
    ),
    re.I | re.S,
)

# A page is set between tags, so that each piece of its text has one on both sides.
_OPENING, _CLOSING = b"<p>", b"<p><p>        "
_IRREGULAR = among({*RAW, COMMENT, UNKNOWN})
# By the byte before its `>`: the length up to which a tag surely ends there, and not within quotes.
_LONGEST_SURE = np.array([sys.maxsize if byte in b"\"'/" else len("</blockquote>") for byte in range(256)])
# In XML any element may be empty, as in `<script/>`. It then stands for one that is always so.
_WHEN_EMPTY = np.array(
    [KIND[name if name in VOID else "br" if name in BLOCKS else "wbr" if name in INLINE else "img"] for name in KINDS]
)

# The first eight bytes of a name make a number, which a perfect hash takes to the tag's kind.
_ENDS_NAME = 0x80
_SPELLING = bytes(
    _ENDS_NAME | byte if byte in b"\t\n\f\r />" else ord(chr(min(byte, 0x7F)).lower()) for byte in range(256)
)
_STOPS = np.uint64(0x8080808080808000)
_KEYS = np.array([int.from_bytes(name.encode()[:8].translate(_SPELLING), "little") for name in KINDS], np.uint64)
_SHIFT = np.uint64(64 - 14)
_FACTOR = next(
    factor
    for factor in (np.uint64(pow(0x9E3779B97F4A7C15, power, 1 << 64)) for power in count(1))
    if len(set((_KEYS * factor >> _SHIFT).tolist())) == len(KINDS)
)
_SLOTS = np.zeros(1 << 14, np.intp)
_SLOTS[_KEYS * _FACTOR >> _SHIFT] = range(len(KINDS))
_ONE, _SEVEN = np.uint64(1), np.uint64(7)


def _kinds_of(names: bytes) -> Kinds:
    keys = np.frombuffer(names.translate(_SPELLING), np.uint64)
    stops = keys & _STOPS
    keys = keys & (((stops & -stops) >> _SEVEN) - _ONE)
    kinds: Kinds = _SLOTS.take((keys * _FACTOR >> _SHIFT).view(np.int64))
    kinds[_KEYS.take(kinds) != keys] = KIND[UNKNOWN]
    return kinds


class Tags:
    def __init__(self, page: bytes, *, is_xml: bool = False) -> None:
        self.source = b"".join((_OPENING, page, _CLOSING))
        self.bytes = data = np.frombuffer(self.source, np.uint8)
        is_bracket = (data | 2) == ord(">")
        if len(page) > 2 * MAX_TAGS:
            check_size(int(np.count_nonzero(is_bracket)) // 2, MAX_TAGS, "tags")
        brackets = is_bracket.nonzero()[0]
        numbers = (data.take(brackets) == ord("<")).nonzero()[0]
        strides, numbers = numbers[1:] - numbers[:-1], numbers[:-1]
        self.starts: Offsets = brackets.take(numbers)
        self.ends: Offsets = brackets[1:].take(numbers) + 1
        self.kinds = _kinds_of(eights_of(self.source)[1:][self.starts].tobytes())
        lasts = data.take(self.ends - 2)
        if is_xml:
            empty = (lasts == ord("/")).nonzero()[0]
            self.kinds[empty] = _WHEN_EMPTY.take(self.kinds.take(empty))
        may_be_quoted = self.ends - self.starts > _LONGEST_SURE.take(lasts)
        irregular = (_IRREGULAR.take(self.kinds) | (strides != 2) | may_be_quoted).nonzero()[0]
        if len(irregular):
            self._read_one_by_one(irregular)

    def _read_one_by_one(self, numbers: Offsets) -> None:
        source, match, limit = self.source, _MARKUP.match, len(self.source) - len(_CLOSING)
        ends, comments, text, end = [], [], [], 0
        for number, start in zip(numbers.tolist(), self.starts.take(numbers).tolist(), strict=True):
            if start >= end:
                if found := match(source, start, limit):
                    end = found.end()
                    if source[start + 1] in b"!?":
                        comments.append(number)
                else:
                    text.append(number)
            ends.append(end)
        self.ends[numbers] = ends
        self.kinds[comments] = KIND[COMMENT]
        # What stands inside a comment or a script only looked like a tag.
        false = self.starts[1:] < np.maximum.accumulate(self.ends)[:-1]
        if text or np.count_nonzero(false):
            real = np.concatenate(([True], ~false))
            real[text] = False
            self.starts, self.ends, self.kinds = self.starts[real], self.ends[real], self.kinds[real]

    def written(self, chosen: NDArray[np.bool_]) -> list[bytes]:
        """The tags of the chosen kinds as the page wrote them, less their `<`."""
        source, numbers = self.source, chosen.take(self.kinds).nonzero()[0]
        spans = zip((self.starts.take(numbers) + 1).tolist(), self.ends.take(numbers).tolist(), strict=True)
        return [source[start:end] for start, end in spans]
