"""The text that a browser would show of a tree, with a break between blocks."""

from collections import defaultdict
from typing import Any, NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from harvester.readers.html.elements import BLOCKS, CODE, HIDDEN, INLINE
from harvester.readers.text.flow import BREAK, SEAM


def _ids(*names: str) -> frozenset[int]:
    """Lexbor's numbers for these elements, which are quicker to read than their names."""
    tree = LexborHTMLParser("")
    return frozenset(tree.create_node(name).tag_id for name in names)


_TEXT, _COMMENT = (node.tag_id for node in LexborHTMLParser("<p>a<!---->").tags("p")[0].iter(include_text=True))
(_LINK,), (_LINE_BREAK,) = _ids("a"), _ids("br")
_BLOCKS, _INLINE, _HIDDEN, _CODE = _ids(*BLOCKS), _ids(*INLINE), _ids(*HIDDEN), _ids(*CODE)
_LANDMARKS = _ids("article", "aside", "footer", "h1", "header", "meta", "nav", "time")
_PLAIN_BLOCKS = _BLOCKS - _HIDDEN - _LANDMARKS - {_LINE_BREAK}
_PLAIN_INLINE = (_INLINE - _HIDDEN - _CODE - _LANDMARKS - {_LINK}) | {_COMMENT}

Landmarks = dict[str | None, list[LexborNode]]

_NEW_BLOCK = 2 * BREAK
"""A word may be hyphenated across a single break, as `<br>` gives, but not across two."""


class VisibleText(NamedTuple):
    flow: str
    nodes: list[LexborNode]
    """The text node of each piece of the flow."""
    code: str
    """What stands in `<code>` and its like."""
    landmarks: Landmarks
    """The elements that dating needs, by name. They are noted on the way, which spares it a walk for each."""


def visible_text(tree: LexborHTMLParser) -> VisibleText:  # noqa: C901
    """It empties the hidden elements. This loop meets every node of every page, so it is kept in one piece."""
    assert tree.root
    pieces, nodes, code = [], [], []
    landmarks: Landmarks = defaultdict(list)
    mark, last_block, last_box = "", 0, 0
    for node in tree.root.traverse(include_text=True):
        kind = node.tag_id
        if kind == _TEXT:
            text = node.text_content or ""
            if text.isspace():
                mark = mark or " "
                continue
            # The walk does not say when an element ends, so each text asks which block it is in.
            parent: Any = node.parent
            box = 0
            while (kind := parent.tag_id) not in _BLOCKS:
                if not box and kind not in _INLINE:
                    box = parent.mem_id
                parent = parent.parent
            if (block := parent.mem_id) != last_block:
                mark, last_block = _NEW_BLOCK, block
            if box != last_box:
                mark, last_box = mark or " ", box
            pieces.append(mark + text)
            nodes.append(node)
            mark = ""
        elif kind in _PLAIN_BLOCKS:
            mark = _NEW_BLOCK
        elif kind == _LINK:
            # Links that touch are set apart by a style sheet.
            if not mark and (previous := node.prev) is not None and previous.tag_id == _LINK:
                mark = " "
        elif kind in _CODE:
            code.append(node.text())
        elif kind not in _PLAIN_INLINE:
            if kind in _LANDMARKS:
                landmarks[node.tag].append(node)
            while kind in _HIDDEN and (child := node.first_child) is not None:
                child.decompose(recursive=False)
            mark = _mark_after(kind, mark)
    return VisibleText(SEAM.join(pieces), nodes, " ".join(code), landmarks)


def _mark_after(kind: int, mark: str) -> str:
    """What parts the last text from the next, once this element has come between them."""
    if kind in _INLINE:
        return mark
    if kind in _BLOCKS:
        return BREAK if kind == _LINE_BREAK and BREAK not in mark else _NEW_BLOCK
    return mark or " "
