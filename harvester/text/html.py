"""An HTML page: the flow of its characters, and the markup around any piece of it.

Piece N is the text that follows tag N.
"""

import re
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from filters.hit import Markup
from harvester.text.alphabet import BREAK, GAP, MARKS, SEAM, gather_offsets
from harvester.text.elements import BLOCKS, CODE, HIDDEN, INLINE, MARKUP
from harvester.text.languages import Languages
from harvester.text.parser import mended, parse_tags
from harvester.text.refusal import MAX_CHARACTERS, check_size
from harvester.text.tags import COMMENT, KIND, KINDS, Tags, among, steps

Run = tuple[int, int]
Attributes = dict[str, str | None]


def _mark(name: str) -> str:
    return BREAK if name in BLOCKS else SEAM if name in INLINE or name == COMMENT else GAP


_MARKS = np.array([ord(_mark(name.lstrip("/"))) for name in KINDS], np.uint8)
_MARK_BYTES = MARKS.encode()
_SILENCING = steps(HIDDEN | CODE) != 0
_MOVES = [(int(name.lstrip("/") in CODE), -1 if name[0] == "/" else 1) for name in KINDS]
_MARKING = np.array([steps(names) for names in MARKUP.values()], np.int32)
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
        """Note the runs of pieces that are hidden and those that are code, and say whether their tags pair up."""
        self._tags = tags
        self._hidden: list[Run] = []
        self.code: list[Run] = []
        numbers = _SILENCING.take(tags.kinds).nonzero()[0]
        last, paired = len(tags.kinds) - 1, True
        depths, firsts, runs = [0, 0], [0, 0], (self._hidden, self.code)
        for number, kind in zip(numbers.tolist(), tags.kinds.take(numbers).tolist(), strict=True):
            which, step = _MOVES[kind]
            depth = depths[which] = depths[which] + step
            if depth < 0:
                depths[which], paired = 0, False
            elif depth == 0:
                runs[which].append((firsts[which], number))
            elif depth == step:
                firsts[which] = number
        for which in (0, 1):
            if depths[which]:
                runs[which].append((firsts[which], last))
        return paired and not any(depths)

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
        if len(tags.source) > MAX_CHARACTERS:
            check_size(int((ends - starts).sum()), MAX_CHARACTERS, "characters of text")
        offsets, places = gather_offsets(starts - 1, ends)
        flow, marks = tags.bytes.take(offsets), _MARKS.take(tags.kinds[:-1])
        # Links that touch are set apart by a style sheet.
        marks[1:][(tags.kinds[1:-1] == KIND["a"]) & (tags.kinds[:-2] == KIND["/a"]) & (starts == ends)[:-1]] = ord(GAP)
        flow[places] = marks
        return flow.tobytes()

    def attributes(self, *names: str, holding: re.Pattern[bytes] | None = None) -> list[Attributes]:
        """Those of each element with one of these names. The first key is the element's name."""
        written = self._tags.written(_among(names))
        parsed = parse_tags(filter(holding.search, written) if holding else written)
        return [node.attributes for node in parsed.iter()] if parsed else []

    def markup(self, piece: int) -> tuple[Markup, str]:
        """What encloses a piece, and the nearest `lang` attribute."""
        depths = self._depths[:, piece].tolist()
        return Markup(
            sum([int(markup) for markup, depth in zip(MARKUP, depths, strict=True) if depth])
        ), self._languages.of(piece)

    @cached_property
    def _depths(self) -> NDArray[np.int32]:
        """An end tag that closes nothing is ignored."""
        depths = _MARKING.take(self._tags.kinds, axis=1).cumsum(axis=1, dtype=np.int32)
        return depths - np.minimum.accumulate(depths, axis=1) if depths.min() < 0 else depths

    @cached_property
    def _languages(self) -> Languages:
        return Languages(self._tags)
