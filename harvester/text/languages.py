"""The language that `lang` attributes give to each piece of a page."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from harvester.text.elements import BLOCKS, HIDDEN, RAW, VOID
from harvester.text.kinds import COMMENT, KIND, KINDS, UNKNOWN, among
from harvester.text.tags import TAG, Tags

MAX_DECLARATIONS = 5_000

_LANG = re.compile(rb"""[\s"'](?:xml:)?lang=["']?\s*+([\w-]{1,35})""", re.I)
_NAME = re.compile(rb"</?([^\s/>]+)")
_ENDS_LINE = among([*BLOCKS - VOID, *(f"/{name}" for name in BLOCKS)])
_WITHOUT_PROSE = VOID | RAW | HIDDEN | {COMMENT}
_LONGEST_TAG = 2000


class Languages:
    def __init__(self, tags: Tags) -> None:
        self._tags = tags
        self._ends: dict[str, dict[int, int]] = {}
        self._names = [""]
        self._numbers = np.zeros(len(tags.kinds), np.int16)
        for tag, language in self._declarations():
            if language == self.of(tag):
                continue
            self._numbers[tag : self._end_of(tag)] = len(self._names)
            self._names.append(language)

    def of(self, piece: int) -> str:
        return self._names[int(self._numbers[piece])]

    def _declarations(self) -> Iterator[tuple[int, str]]:
        tags = self._tags
        # Every `l..g=`, in either case.
        small = tags.bytes | 0x20
        places = ((small[:-4] == ord("l")) & (small[3:-1] == ord("g")) & (small[4:] == ord("="))).nonzero()[0]
        for tag in sorted(set((tags.starts.searchsorted(places[:MAX_DECLARATIONS]) - 1).tolist())):
            start, name = int(tags.starts[tag]), KINDS[tags.kinds[tag]]
            if name in _WITHOUT_PROSE or tags.source.startswith(b"</", start):
                continue
            written = TAG.match(tags.source, start, start + _LONGEST_TAG)
            if written and (found := _LANG.search(written[0])):
                yield tag, found[1].decode().lower()

    def _end_of(self, tag: int) -> int:
        """An element that is never closed ends with its line."""
        kinds = self._tags.kinds
        name = KINDS[kinds[tag]]
        if name in ("html", "body"):
            return len(kinds)
        if name not in self._ends:
            self._ends[name] = self._pair(name)
        return self._ends[name].get(tag) or tag + 1 + int(_ENDS_LINE.take(kinds[tag + 1 : tag + 200]).argmax())

    def _pair(self, name: str) -> dict[int, int]:
        """The end tag of each element of a kind. Unknown elements are all of one kind, whatever their names."""
        tags = self._tags
        numbers = ((tags.kinds == KIND[name]) | (tags.kinds == KIND.get(f"/{name}", -1))).nonzero()[0]
        starts = tags.starts.take(numbers)
        closing = (tags.bytes.take(starts + 1) == ord("/")).tolist()
        names = [_name_at(tags.source, start) for start in starts.tolist()] if name == UNKNOWN else [b""] * len(closing)
        ends: dict[int, int] = {}
        stacks: dict[bytes, list[int]] = defaultdict(list)
        for tag, closes, written in zip(numbers.tolist(), closing, names, strict=True):
            if not closes:
                stacks[written].append(tag)
            elif stack := stacks[written]:
                ends[stack.pop()] = tag
        return ends


def _name_at(source: bytes, start: int) -> bytes:
    return found[1].lower() if (found := _NAME.match(source, start)) else b""
