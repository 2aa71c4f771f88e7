"""Where the tags of a page are, and which they are, without building its tree.

Nearly every tag runs from a `<` to the next `>`, and all of those are found at once, in arrays. The others (comments,
scripts, tags with a bracket in an attribute) are read one by one by the rules of the HTML standard, section 13.2.5.
A comment counts as one tag, and so does a script or a style sheet with its content.
"""

import re
import sys

import numpy as np
from numpy.typing import NDArray

from harvester.text import accelerator
from harvester.text.alphabet import Offsets, eights_of
from harvester.text.elements import BLOCKS, INLINE, RAW, VOID
from harvester.text.kinds import COMMENT, KEYS, KIND, KINDS, SPELLING, UNKNOWN, among, kinds_of
from harvester.text.refusal import MAX_TAGS, check_size

# Each of these runs to the end of the page rather than fail, so no byte is read twice.
_ATTRIBUTES = r"""(?:[^>=]++|=\s*+(?:"[^"]*+"?|'[^']*+'?|[^\s>]*+))*+>?"""
_TAG = rf"/?[a-zA-Z][^\s/>]*+{_ATTRIBUTES}"
_SCRIPT = r"(?i:script)[\s/>]"
# Between `<!--` and `-->`, a script may write another script, whose end tag is not its own.
_WRITTEN_SCRIPT = rf"<{_SCRIPT}(?:(?!-->|</{_SCRIPT}).)*+(?:</{_SCRIPT})?"
_ESCAPED = rf"<!(?=--)(?:[^<-]++|{_WRITTEN_SCRIPT}|(?!-->|</{_SCRIPT}).)*+"
_MARKUP = re.compile(
    rf"""<(?:
        !-- (?: -?> | [^-]*+ (?:-(?!-!?>) [^-]*+)*+ (?:--!?>)? )
      | (?={_SCRIPT}) {_ATTRIBUTES} (?: [^<]++ | {_ESCAPED} | <(?!/{_SCRIPT}) )*+ (?:<{_TAG})?
      | ((?i:{"|".join(sorted(RAW))})) (?=[\s/>]) {_ATTRIBUTES} (?: [^<]++ | <(?!/(?i:\1)[\s/>]) )*+ (?:<{_TAG})?
      | {_TAG}
      | [!?/] [^>]*+ >?
    )""".encode(),
    re.S | re.X,
)
TAG = re.compile(f"<{_TAG}".encode())

# A page is set between tags, so that each piece of its text has one on both sides.
_OPENING, _CLOSING = b"<p>", b"<p><p>        "
_IRREGULAR = among({*RAW, COMMENT, UNKNOWN})
# By the byte before its `>`: the length up to which a tag surely ends there, and not within quotes.
_LONGEST_SURE = np.array([sys.maxsize if byte in b"\"'/" else len("</blockquote>") for byte in range(256)])
# In XML any element may be empty, as in `<script/>`. It then stands for one that is always so.
_WHEN_EMPTY = np.array(
    [KIND[name if name in VOID else "br" if name in BLOCKS else "wbr" if name in INLINE else "img"] for name in KINDS]
)
_RULES = (SPELLING, KEYS, _IRREGULAR, _WHEN_EMPTY, "".join(f"{name}\0" for name in RAW).encode(), KIND[COMMENT])


class Tags:
    """Tag N is `source[starts[N] : ends[N]]`."""

    starts: Offsets
    ends: Offsets
    kinds: Offsets

    def __init__(self, page: bytes, *, is_xml: bool = False) -> None:
        self.source = b"".join((_OPENING, page, _CLOSING))
        self.bytes = np.frombuffer(self.source, np.uint8)
        if len(page) > 2 * MAX_TAGS:
            check_size((page.count(b"<") + page.count(b">")) // 2, MAX_TAGS, "tags")
        if accelerator.enabled:
            found = accelerator.native.find_tags(self.source, is_xml, *_RULES)
            self.starts, self.ends, self.kinds = [np.frombuffer(column, np.intp) for column in found]
        else:
            self._find(is_xml=is_xml)

    def _find(self, *, is_xml: bool) -> None:
        data = self.bytes
        brackets = ((data | 2) == ord(">")).nonzero()[0]
        numbers = (data.take(brackets) == ord("<")).nonzero()[0]
        # A plain tag has two brackets: the next one after its own opens the next tag.
        strides, numbers = numbers[1:] - numbers[:-1], numbers[:-1]
        self.starts = brackets.take(numbers)
        self.ends = brackets[1:].take(numbers) + 1
        self.kinds = kinds_of(eights_of(self.source)[1:][self.starts].tobytes())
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
        swallowed = self.starts[1:] < np.maximum.accumulate(self.ends)[:-1]
        if text or np.count_nonzero(swallowed):
            real = np.concatenate(([True], ~swallowed))
            real[text] = False
            self.starts, self.ends, self.kinds = self.starts[real], self.ends[real], self.kinds[real]

    def written(self, chosen: NDArray[np.bool_]) -> list[bytes]:
        """The tags of the chosen kinds as the page wrote them, less their `<`."""
        source, numbers = self.source, chosen.take(self.kinds).nonzero()[0]
        spans = zip((self.starts.take(numbers) + 1).tolist(), self.ends.take(numbers).tolist(), strict=True)
        return [source[start:end] for start, end in spans]
