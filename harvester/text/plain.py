"""Plain text, in which a line is either a paragraph or a piece of one that was wrapped."""

import re
from itertools import pairwise

from harvester.text.alphabet import BREAK, SEAM

FULL_LINE = range(25, 133)
"""The lengths at which editors, mailers and printers wrap."""

_QUOTED = re.compile(rb"\n>[> ]*+")
_ITEM = re.compile(r"[-–—*•+] |\d{1,3}[.)] ")
_SAMPLE = 8_000
"""Bytes."""
_BREAK = BREAK.encode()


def flow_of(text: bytes) -> bytes:
    """A break that stands alone may be closed up, when it cuts a word; two may not."""
    text = text.replace(SEAM.encode(), b"")
    if b">" in text:
        text = _QUOTED.sub(b"\n", b"\n" + text)
    if width := _wrapping_width(text[:_SAMPLE].decode(errors="ignore").splitlines()):
        lines = pairwise([*map(str.strip, text.decode().splitlines()), ""])
        return _BREAK + "".join([line + _line_end(line, following, width) for line, following in lines]).encode()
    return _BREAK + (2 * _BREAK).join(text.splitlines()).replace(b"-" + _BREAK, b"-")


def _wrapping_width(lines: list[str]) -> int:
    """Nothing, unless a good share of the long lines stop in mid-sentence, and at a like length."""
    shortest = FULL_LINE.start
    long = [pair for pair in pairwise(lines) if len(pair[0]) >= shortest]
    cut = [len(line.strip()) for line, following in long if following.lstrip()[:1].islower()]
    cut = sorted(length for length in cut if length in FULL_LINE)
    return cut[len(cut) // 2] if 4 * len(cut) > len(long) else 0


def _line_end(line: str, following: str, width: int) -> str:
    """A line runs on if the next word would hardly have fitted on it."""
    if not following or _ITEM.match(following):
        return 2 * BREAK
    next_word = following.partition(" ")[0]
    is_full = len(line) + len(next_word) >= 0.8 * width
    return "\n" if is_full or (" " in line and following[0].islower()) else BREAK
