"""Refuse the markup on which an HTML parser would spend minutes or gigabytes.

By the rules of the standard, each tag may go through every open element, each attribute through the earlier ones, and
each block may copy the formatting elements left open. The work is estimated from the tags as they are written: this
only decides whether to parse, and no text comes from it.
"""

import re
from collections import Counter

from harvester.readers.html.elements import BLOCKS, VOID
from harvester.readers.refusal import Refusal, check_size

MAX_TAGS = 1_000_000
MAX_STEPS = 100_000_000
"""Open elements that the parser goes through, over the whole page. Ten thousand levels reach it."""
MAX_COPIED_BYTES = 200_000_000
MAX_ATTRIBUTES = 5_000

_FEW_TAGS = 10_000
"""No page with fewer can pass `MAX_STEPS`."""
_SMALL_PAGE_TAGS, _SMALL_PAGE_TAGS_TIMES_BYTES = 2_500, 500_000_000
"""Nearly all pages are under both, and none of those can make the parser copy more than 600 MB."""
_LONG_PAGE = 200_000
_ELEMENT_BYTES = 200

# What a script or a comment holds only looks like tags, and is matched as a whole.
_TAG = re.compile(
    rb"<(?:(?:script|style)[\s>].*?(?:</s(?:cript|tyle)|\Z)|!--.*?(?:-->|\Z)|(/?)([a-z][^\s/<>]*+)([^<>]*+))", re.DOTALL
)
_CROWDED_TAG = re.compile(
    rb"""<[a-zA-Z](?=[^<>]{%d})[^\s/>]*+[\s/]*+(?:[^\s/>"']++[\s/]*+(?:"[^"]*+"|'[^']*+')?[\s/]*+){%d}"""
    % (2 * MAX_ATTRIBUTES, MAX_ATTRIBUTES)
)


def _encoded(*names: str) -> frozenset[bytes]:
    return frozenset(name.encode() for name in names)


_NEVER_NESTED = _encoded(*VOID, "", "a", "html", "head", "body")
_ENDED_BY_THE_NEXT = _encoded("p", "li", "dd", "dt", "option", "tr", "td", "th")
_FORMATTING = _encoded("b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u")
_BLOCKS = _encoded(*BLOCKS)


_FORMATTING_TAG = re.compile(rb"<(?:%b)\s[^<>]*+" % b"|".join(sorted(_FORMATTING)))


def check_nesting(source: bytes) -> None:
    tags = source.count(b"<")
    check_size(tags, MAX_TAGS, "tags")
    if len(source) > _LONG_PAGE and _CROWDED_TAG.search(source):
        raise Refusal("too-large", f"a tag with more than {MAX_ATTRIBUTES:,} attributes")
    is_small = tags <= _SMALL_PAGE_TAGS and tags * len(source) <= _SMALL_PAGE_TAGS_TIMES_BYTES
    if tags > _FEW_TAGS or (not is_small and tags * _most_copied(source) > MAX_COPIED_BYTES):
        _estimate_work(source)


def _most_copied(source: bytes) -> int:
    """A quick bound on the bytes that one block may copy."""
    return sum(3 * (_ELEMENT_BYTES + len(tag)) for tag in set(_FORMATTING_TAG.findall(source.lower())))


def _estimate_work(source: bytes) -> None:
    elements, formatting = _OpenElements(), _OpenFormatting()
    steps = copied = 0
    for closing, name, attributes in _TAG.findall(source.lower()):
        steps += len(elements.stack)
        if name in _FORMATTING:
            formatting.note(name, attributes, closing=bool(closing))
        elif formatting.size and name in (b"td", b"table"):
            formatting = _OpenFormatting()
        elif not closing and name in _BLOCKS:
            copied += formatting.size
        if name not in _NEVER_NESTED:
            elements.note(name, attributes, closing=bool(closing))
    if steps > MAX_STEPS:
        raise Refusal("too-deep", "thousands of elements within one another")
    if copied > MAX_COPIED_BYTES:
        raise Refusal("too-deep", "hundreds of formatting elements that are never closed")


class _OpenElements:
    def __init__(self) -> None:
        self.stack: list[bytes] = []
        self._counts = Counter[bytes]()

    def note(self, name: bytes, attributes: bytes, *, closing: bool) -> None:
        stack, counts = self.stack, self._counts
        if name in _ENDED_BY_THE_NEXT:
            while stack and stack[-1] not in _BLOCKS:
                counts[stack.pop()] -= 1
        elif not closing:
            # Only in SVG and MathML does a slash close an element.
            if not (attributes.endswith(b"/") and (counts[b"svg"] or counts[b"math"] or name == b"svg")):
                stack.append(name)
                counts[name] += 1
        # An inline element's end tag does not close a block that was opened inside it.
        elif counts[name] and (name in _BLOCKS or stack[-1] not in _BLOCKS):
            while (closed := stack.pop()) != name:
                counts[closed] -= 1
            counts[name] -= 1


class _OpenFormatting:
    """The elements that each new block would copy. The parser keeps three of those that are written alike."""

    def __init__(self) -> None:
        self.size = 0
        self._open: dict[bytes, list[bytes]] = {name: [] for name in _FORMATTING}
        self._alike = Counter[tuple[bytes, bytes]]()

    def note(self, name: bytes, attributes: bytes, *, closing: bool) -> None:
        if closing and self._open[name]:
            attributes = self._open[name].pop()
            self._alike[name, attributes] -= 1
            self.size -= _ELEMENT_BYTES + len(attributes)
        elif not closing and self._alike[name, attributes] < 3:
            self._open[name].append(attributes)
            self._alike[name, attributes] += 1
            self.size += _ELEMENT_BYTES + len(attributes)
