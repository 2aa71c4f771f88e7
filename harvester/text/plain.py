"""Plain text, in which a line is either a paragraph or a piece of one that was wrapped."""

import re
from itertools import pairwise

from harvester.text.alphabet import BREAK, SEAM

FULL_LINE = range(25, 133)
"""The lengths at which editors, mailers and printers wrap."""

_QUOTED = re.compile(r"^(?:> ?)+", re.M)
_ITEM = re.compile(r"[-–—*•+] |\d{1,3}[.)] ")
_SAMPLE = 400


def flow_of(text: str) -> str:
    text = text.replace(SEAM, "")
    if text.startswith(">") or "\n>" in text:
        text = _QUOTED.sub("", text)
    lines = [line.strip() for line in text.splitlines()]
    if not (width := _wrapping_width(lines[:_SAMPLE])):
        return BREAK + BREAK.join([line if line[-1:] == "-" else line + BREAK for line in lines])
    pieces = [line + _line_end(line, following, width) for line, following in pairwise([*lines, ""])]
    return BREAK + "".join(pieces)


def _wrapping_width(lines: list[str]) -> int:
    """Nothing, unless a good share of the long lines stop in mid-sentence, and at a like length."""
    long = [(len(line), following[:1].islower()) for line, following in pairwise(lines) if len(line) >= FULL_LINE.start]
    cut = sorted(length for length, runs_on in long if runs_on and length in FULL_LINE)
    return cut[len(cut) // 2] if 4 * len(cut) > len(long) else 0


def _line_end(line: str, following: str, width: int) -> str:
    """A line runs on if the next word would hardly have fitted on it."""
    if not following or _ITEM.match(following):
        return 2 * BREAK
    next_word = following.partition(" ")[0]
    is_full = len(line) + len(next_word) >= 0.8 * width
    return "\n" if is_full or (" " in line and following[0].islower()) else BREAK
