"""Plain text, in which a line is either a paragraph or a piece of one that was wrapped."""

import re
from itertools import pairwise

from harvester.readers.text.flow import BREAK, SEAM

FULL_LINE = range(25, 133)
"""The lengths at which editors, mailers and printers wrap."""

_QUOTED = re.compile(r"\n>[> ]*+")
_ITEM = re.compile(r"[-–—*•+] |\d{1,3}[.)] ")
_SAMPLE = 8_000


def flow_of(text: str) -> str:
    """Paragraphs get two breaks: a hyphen before a single break may be a cut word, which the repairs close up."""
    text = text.replace(SEAM, "")
    if ">" in text:
        text = _QUOTED.sub("\n", "\n" + text)
    if width := _wrapping_width(text[:_SAMPLE].splitlines()):
        lines = pairwise([*map(str.strip, text.splitlines()), ""])
        return "".join([line + _line_end(line, following, width) for line, following in lines])
    return (2 * BREAK).join(text.splitlines()).replace("-" + BREAK, "-")


def _wrapping_width(lines: list[str]) -> int:
    """The width at which the text was wrapped. It is 0 unless a good share of the long lines stop in mid-sentence."""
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
