"""Which text each of a page's stamps dates: the page's own, a comment, a post, an entry of a list."""

import re
from bisect import bisect, bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from selectolax.lexbor import LexborNode

from harvester.readers.bylines import Certainty
from harvester.readers.document import Passage
from harvester.readers.html.layout import Layout, ancestors
from harvester.readers.html.regions import Regions
from harvester.readers.html.stamps import Stamp

_ABOVE_TITLE, _BELOW_TITLE = 120, 700
"""How many characters from the title its byline may stand."""
_POST = re.compile(r"^article|^li|post|message|comment|reply")
_TIME_ZONES = timedelta(hours=14)


class Block(NamedTuple):
    """The largest element that belongs to one stamp alone."""

    start: int
    end: int
    stamp: Stamp
    element: LexborNode
    has_prose: bool
    """If not, it is only a byline, and its text stands beside it."""


class Blocks:
    def __init__(self, layout: Layout, regions: Regions, stamps: list[Stamp], declared: str | None, reach: int) -> None:
        """Stamps were looked for as far as `reach`, so the text beyond it is undated."""
        self._layout, self._regions, self._reach = layout, regions, reach
        own = [stamp for stamp in stamps if not regions.at(stamp.offset)]
        byline = self._byline(own)
        stated = byline or next((stamp for stamp in own if stamp.certainty is Certainty.STATED), None)
        stamps = self._credible(stamps, byline, declared or (stated.date if stated else None))
        self._offsets = [stamp.offset for stamp in stamps]
        self._blocks = [self._block(stamp) for stamp in stamps]
        self._siblings: dict[int, list[Block]] = defaultdict(list)
        for block in self._blocks:
            self._siblings[_parent_id(block)].append(block)
        self._own = next((block for block in self._blocks if block.stamp is byline), None) or self._main_block()
        if declared and self._own and not self._restates(self._own, declared):
            self._own = None
        shown = self._own.stamp.date if self._own else None
        # Metadata in UTC may fall on the day before the one that the page shows.
        is_next_day = declared and shown and shown[:10] > declared[:10] and _are_close(shown, declared)
        self.date = shown if is_next_day else declared or shown
        """The page's own. That of a thread or a list is its first entry's."""
        self._is_list = bool(not declared and self._own and self._is_entry(self._own))

    def passages(self, published: str | None) -> list[Passage]:
        """All that does not have the page's date, which is `published` once a feed has had its say."""
        passages = [Passage(start, end, None) for start, end, _ in self._regions.foreign]
        if self._is_list:
            passages.insert(0, Passage(0, len(self._layout.text), None))
        own = None if self._is_list else self._own
        for blocks in self._siblings.values():
            dates = [published if block is own else self._date_of(block) for block in blocks]
            passages += self._between(blocks, dates)
            passages += self._unstamped(blocks)
            passages += (Passage(block.start, block.end, date) for block, date in zip(blocks, dates, strict=True))
        within = (passage for passage in passages if passage.start < self._reach)
        return [*within, Passage(self._reach, len(self._layout.text), None)]

    def _byline(self, stamps: list[Stamp]) -> Stamp | None:
        """The stamp of the page's title."""
        titles, near = self._regions.titles, []
        for stamp in stamps:
            number = bisect(titles, stamp.offset + _ABOVE_TITLE)
            if number and stamp.offset - titles[number - 1] < _BELOW_TITLE:
                near.append(stamp)
        # Several bare dates are those of a list or a chronology.
        alone = near[0] if len({stamp.date for stamp in near}) == 1 else None
        return next((stamp for stamp in near if stamp.certainty), alone)

    def _credible(self, stamps: list[Stamp], byline: Stamp | None, known: str | None) -> list[Stamp]:
        """A doubtful stamp is kept where it is harmless: outside the page's own text, or after its `known` date."""
        # Alone and far from the title, a time of day is no sign of a post.
        least = Certainty.TIMED if len(stamps) > 1 or not self._regions.titles else Certainty.STATED
        return [
            one
            for one in stamps
            if one.certainty >= least or one is byline or self._regions.at(one.offset) or (known and one.date > known)
        ]

    def _main_block(self) -> Block | None:
        """Far from any title, a stamp is the page's if no other day competes with it, or if it opens a thread."""
        own = [block for block in self._blocks if not self._regions.at(block.stamp.offset)]
        fill_the_page = 2 * sum(block.end - block.start for block in own) > len(self._layout.text)
        if fill_the_page and self._is_entry(own[0]):
            return own[0]
        if len({block.stamp.date[:10] for block in own}) != 1:
            return None
        is_teaser = own[0].has_prose and not fill_the_page and self._regions.titles
        return None if is_teaser and not self._regions.has_title(own[0].start, own[0].end) else own[0]

    def _is_entry(self, block: Block) -> bool:
        """Whether it is one of several texts of the same kind."""
        if block.has_prose:
            return self._kinds[_kind(block.element)] > 1
        first, *others = self._siblings[_parent_id(block)]
        return bool(others) and self._layout.has_prose(first.end, others[0].start)

    @cached_property
    def _kinds(self) -> Counter[str]:
        own = (block for block in self._blocks if not self._regions.at(block.stamp.offset))
        return Counter(filter(None, (_kind(block.element) for block in own)))

    def _restates(self, block: Block, declared: str) -> bool:
        """Whether it is the byline of the text that the metadata dates, rather than that of a reply."""
        if _are_close(block.stamp.date, declared):
            return True
        number = bisect(self._regions.titles, block.stamp.offset)
        title = self._regions.titles[number - 1] if number else 0
        return bool(number) and not self._layout.has_prose(title, block.stamp.offset) and not self._is_entry(block)

    def _date_of(self, block: Block) -> str:
        """What a text sets under an earlier date, as in a chronology, may have been written with the text."""
        is_article = block.element.tag == "article"
        is_main = is_article and self._regions.has_title(block.start, block.end) and not self._is_entry(block)
        is_apart = self._is_list or (is_article and not is_main) or self._regions.at(block.stamp.offset)
        return block.stamp.date if is_apart else max(block.stamp.date, self.date or "")

    def _block(self, stamp: Stamp) -> Block:
        layout, element = self._layout, stamp.element
        region = self._regions.at(stamp.offset)
        number = bisect_left(self._offsets, stamp.offset)
        previous = self._offsets[number - 1] if number else -1
        number = bisect(self._offsets, stamp.offset)
        following = self._offsets[number] if number < len(self._offsets) else len(layout.text)
        line_end = layout.text.index("\n", stamp.offset) + 1
        if article := next((one for one in ancestors(element) if one.tag == "article"), None):
            start, end = layout.span(article)
            # An article's first stamp is its own, unless it is that of a comment inside.
            if previous < start and (not region or region.start <= start):
                return Block(start, end, stamp, article, True)
        start, end = layout.span(element)
        if start <= previous or end > following:
            # Only line breaks part it from the others, so its text node stands for it.
            line = layout.text.rfind("\n", 0, stamp.offset) + 1
            return Block(line, line_end, stamp, layout.node_at(stamp.offset), False)

        def has_prose() -> bool:
            return layout.has_prose(start, stamp.offset) or layout.has_prose(line_end, end)

        while element.tag != "article" and (parent := element.parent) and parent.tag not in ("body", "html"):
            outer_start, outer_end = layout.span(parent)
            if outer_start <= previous or outer_end > following:
                break
            if region and (outer_start < region.start or outer_end > region.end):
                break
            if has_prose() and (layout.has_prose(outer_start, start) or _has_twin(element)):
                break
            element, start, end = parent, outer_start, outer_end
        return Block(start, end, stamp, element, has_prose())

    def _between(self, blocks: list[Block], dates: list[str | None]) -> Iterator[Passage]:
        """The text among sibling blocks. Bylines may open their texts or close them; in doubt, the later date holds."""
        layout, openings, parent = self._layout, self._regions.openings, blocks[0].element.parent
        if all(block.element.tag == "article" for block in blocks):
            return
        start, end = layout.span(parent or blocks[0].element)
        if region := self._regions.at(blocks[0].stamp.offset):
            start, end = max(start, region.start), min(end, region.end)
        they_open = not layout.has_prose(start, blocks[0].start)
        they_close = not they_open and not layout.has_prose(blocks[-1].end, end)
        if they_close and not blocks[0].has_prose:
            number = bisect(openings, blocks[0].start)
            yield Passage(max(start, openings[number - 1] if number else 0), blocks[0].start, dates[0])
        ends = [*(block.start for block in blocks[1:]), end]
        for block, until, date, following in zip(blocks, ends, dates, [*dates[1:], dates[-1]], strict=True):
            if block.element.tag != "article":
                number = bisect_left(openings, block.end)
                chosen = date if they_open else following if they_close else max(date or "", following or "")
                yield Passage(block.end, min([until, *openings[number : number + 1]]), chosen or None)

    def _unstamped(self, blocks: list[Block]) -> Iterator[Passage]:
        """The posts whose date cannot be read, such as `yesterday`, among those that have one."""
        kinds = {_kind(block.element) for block in blocks if block.has_prose} - {""}
        if len(blocks) == 1:
            kinds = set(filter(_POST.search, kinds))
        stamped = {block.element.mem_id for block in blocks}
        parent = blocks[0].element.parent
        for sibling in parent.iter() if kinds and parent else ():
            if sibling.mem_id not in stamped and _kind(sibling) in kinds:
                start, end = self._layout.span(sibling)
                if start >= blocks[0].start and not self._regions.has_title(start, end):
                    yield Passage(start, end, None)


def _parent_id(block: Block) -> int:
    return parent.mem_id if (parent := block.element.parent) else 0


def _are_close(one: str, other: str) -> bool:
    return abs(datetime.fromisoformat(one) - datetime.fromisoformat(other)) <= _TIME_ZONES


def _kind(element: LexborNode) -> str:
    """What the posts of a thread have in common. A bare `<div>` or `<p>` may be anything."""
    classes = (element.attrs.get("class") or "").split()[:1] if element.is_element_node else []
    return ".".join([element.tag or "", *classes]) if classes or element.tag in ("article", "li") else ""


def _has_twin(element: LexborNode) -> bool:
    """Whether the next element is of the same kind."""
    sibling = element.next
    while sibling is not None and (not sibling.is_element_node or sibling.first_child is None):
        sibling = sibling.next
    return sibling is not None and _kind(sibling) == _kind(element) != ""
