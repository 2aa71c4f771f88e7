"""An HTML page: the flow of its characters, and the markup around any piece of it.

Piece N is the text that follows tag N.
"""

import re
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from filters.hit import Markup
from harvester.text import accelerator
from harvester.text.alphabet import BREAK, GAP, MARKS, SEAM, gather_offsets
from harvester.text.elements import BLOCKS, CODE, HIDDEN, INLINE, MARKUP
from harvester.text.kinds import COMMENT, KIND, KINDS, among, steps
from harvester.text.languages import Languages
from harvester.text.parser import mended, parse_tags
from harvester.text.refusal import MAX_TEXT, check_size
from harvester.text.tags import Tags

Run = tuple[int, int]
Attributes = dict[str, str | None]


def _mark(name: str) -> str:
    return BREAK if name in BLOCKS else SEAM if name in INLINE or name == COMMENT else GAP


_MARKS = np.array([ord(_mark(name.lstrip("/"))) for name in KINDS], np.uint8)
_MARK_BYTES = MARKS.encode()
_HIDDEN_OR_CODE = steps(HIDDEN | CODE) != 0
_HIDING, _CODING = steps(HIDDEN).tolist(), steps(CODE).tolist()
_MARKING = np.array([steps(names) for names in MARKUP.values()], np.int32)
_MARKUP_BITS = [int(markup) for markup in MARKUP]
_among = cache(among)


class Html:
    def __init__(self, page: bytes, *, is_xml: bool = False) -> None:
        for mark in _MARK_BYTES:
            if mark in page:
                page = page.replace(bytes([mark]), b"" if mark == ord(SEAM) else b" ")
        if is_xml and b"<![CDATA[" in page:
            page = page.replace(b"<![CDATA[", b"").replace(b"]]>", b"")
        # An element that is left open would hide the rest of the page. Only a tree can tell where it ends.
        if not self._read(Tags(page, is_xml=is_xml)) and (whole := mended(page, self._tags, is_xml=is_xml)):
            self._read(Tags(whole))

    def _read(self, tags: Tags) -> bool:
        """Note which pieces are hidden and which are code, and say whether the tags of both pair up."""
        self._tags = tags
        numbers = _HIDDEN_OR_CODE.take(tags.kinds).nonzero()[0]
        chosen = list(zip(numbers.tolist(), tags.kinds.take(numbers).tolist(), strict=True))
        self._hidden, hidden_pairs_up = _runs(chosen, _HIDING, len(tags.kinds) - 1)
        self.code, code_pairs_up = _runs(chosen, _CODING, len(tags.kinds) - 1)
        return hidden_pairs_up and code_pairs_up

    @property
    def source(self) -> bytes:
        return self._tags.source

    def flow(self) -> bytes:
        """The text as it is written, in which each tag has left a mark."""
        tags = self._tags
        starts, ends = tags.ends[:-1], tags.starts[1:]
        if self._hidden:
            ends = ends.copy()
            for first, last in self._hidden:
                ends[first:last] = starts[first:last]
        if len(tags.source) > MAX_TEXT:
            check_size(int((ends - starts).sum()), MAX_TEXT, "bytes of text")
        marks = _MARKS.take(tags.kinds[:-1])
        # Links that touch are set apart by a style sheet.
        marks[1:][(tags.kinds[1:-1] == KIND["a"]) & (tags.kinds[:-2] == KIND["/a"]) & (starts == ends)[:-1]] = ord(GAP)
        if accelerator.enabled:
            return accelerator.native.gather(tags.source, starts, ends, marks)
        offsets, places = gather_offsets(starts - 1, ends)
        flow = tags.bytes.take(offsets)
        flow[places] = marks
        return flow.tobytes()

    def attributes(self, *names: str, holding: re.Pattern[bytes] | None = None) -> list[Attributes]:
        """Those of each element with one of these names. The first key is the element's name."""
        written = self._tags.written(_among(names))
        parsed = parse_tags(filter(holding.search, written) if holding else written)
        return [node.attributes for node in parsed.iter()] if parsed else []

    def markup(self, piece: int) -> tuple[Markup, str]:
        """What encloses a piece, and the nearest `lang` attribute."""
        depths = zip(_MARKUP_BITS, self._depths[:, piece].tolist(), strict=True)
        return Markup(sum([bit for bit, depth in depths if depth])), self._languages.of(piece)

    @cached_property
    def _depths(self) -> NDArray[np.int32]:
        """An end tag that closes nothing is ignored."""
        depths = _MARKING.take(self._tags.kinds, axis=1).cumsum(axis=1, dtype=np.int32)
        return depths - np.minimum.accumulate(depths, axis=1) if depths.min() < 0 else depths

    @cached_property
    def _languages(self) -> Languages:
        return Languages(self._tags)


def _runs(tags: list[tuple[int, int]], step_of: list[int], last: int) -> tuple[list[Run], bool]:
    """The pieces inside some elements, from the numbers and kinds of their tags; and whether these pair up."""
    runs, first, depth, pairs_up = [], 0, 0, True
    for number, kind in tags:
        if not (step := step_of[kind]):
            continue
        if depth == 0:
            first = number
        depth += step
        if depth == 0:
            runs.append((first, number))
        elif depth < 0:
            depth, pairs_up = 0, False
    return ([*runs, (first, last)], False) if depth else (runs, pairs_up)
