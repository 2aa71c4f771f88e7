"""The words around a hit."""

from typing import NamedTuple

from filters.context.hit import Hit

REACH = 150
"""Characters on each side, which makes the window of 50 words of Hathout and Tanguy (2002)."""


class Window(NamedTuple):
    form: str
    text: str
    before: list[str]
    after: list[str]
    words: frozenset[str]
    """Those before and after, as they are written."""

    def nearest(self, count: int) -> list[str]:
        return self.before[-count:] + self.after[:count]


def window_around(text: str, hit: Hit) -> Window:
    start, end = max(hit.start - REACH, 0), hit.end + REACH
    before, after = rough_words(text[start : hit.start]), rough_words(text[hit.end : end])
    # The words at the edges may be cut.
    if start:
        del before[:1]
    if end < len(text):
        del after[-1:]
    return Window(text[hit.start : hit.end].lower(), text[start:end], before, after, frozenset(before + after))


def rough_words(text: str) -> list[str]:
    """Rarer punctuation stays attached, which is several times faster than a regular expression and as telling."""
    return (
        text.replace("'", " ")
        .replace("’", " ")
        .replace(",", " ")
        .replace(".", " ")
        .replace(";", " ")
        .replace("|", " ")
        .split()
    )
