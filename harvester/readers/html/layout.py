"""Where each element of a tree stands in the page's text."""

import re
from bisect import bisect
from collections.abc import Iterator
from operator import attrgetter

from selectolax.lexbor import LexborNode

_SENTENCE_END = re.compile(r"[.!?…][ »”\")]{0,2}\n")
_LONG_LINE = 120
_MOST_LEVELS = 20


class Layout:
    def __init__(self, text: str, nodes: list[LexborNode], starts: list[int]) -> None:
        """`starts` holds the offset of each of the text nodes."""
        self.text = text
        self._nodes, self._starts = nodes, starts
        self._offsets = dict(zip(map(attrgetter("mem_id"), nodes), starts, strict=False))

    def node_at(self, offset: int) -> LexborNode:
        return self._nodes[bisect(self._starts, offset) - 1]

    def start(self, node: LexborNode | None) -> int:
        """Of the first text in the node or after it."""
        offsets, passed = self._offsets, []
        while node is not None and (identity := node.mem_id) not in offsets:
            passed.append(identity)
            node = node.first_child or node.next or _following(node)
        offset = len(self.text) if node is None else offsets[identity]
        for identity in passed:
            offsets[identity] = offset
        return offset

    def span(self, node: LexborNode) -> tuple[int, int]:
        """It ends where the next text starts."""
        return self.start(node), self.start(_following(node))

    def has_prose(self, start: int, end: int) -> bool:
        """Whether a stretch holds more than names, titles and labels."""
        if _SENTENCE_END.search(self.text, start, min(end, start + 20 * _LONG_LINE)):
            return True
        return end - start > _LONG_LINE * (1 + self.text.count("\n", start, end - 1))


def ancestors(element: LexborNode | None) -> Iterator[LexborNode]:
    """The element, then the nearest of those around it, short of the body."""
    for _ in range(_MOST_LEVELS):
        if element is None or element.tag in ("body", "html"):
            return
        yield element
        element = element.parent


def _following(node: LexborNode | None) -> LexborNode | None:
    while node is not None and (sibling := node.next) is None:
        node = node.parent
    return node and sibling
