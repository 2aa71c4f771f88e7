"""Reject words in an alphabetical list, where nothing is said with them."""

import re
from itertools import pairwise

from filters.context.hit import Hit
from filters.context.window import Window
from morphology.spelling import unaccented

HEADWORD = re.compile(r"[^\W\d_]+")
RUN = 6


def in_sorted_run(window: Window) -> bool:
    if window.text.lower().count(window.form[:2]) <= RUN:
        return False
    return _is_sorted_run([*window.before[-RUN:], window.form, *window.after[:RUN]], window.form)


def among_headwords(text: str, hit: Hit) -> bool:
    """It opens a line of a glossary or of a lexicon file."""
    if hit.start and text[hit.start - 1] != "\n":
        return False
    if (
        text[max(hit.start - 1001, 0) : hit.end + 1000].lower().count(f"\n{text[hit.start : hit.start + 2].lower()}")
        < RUN
    ):
        return False
    lines = text[max(hit.start - 1000, 0) : hit.start].split("\n")[-RUN - 1 :]
    lines += text[hit.start : hit.end + 1000].split("\n")[: RUN + 1]
    return _is_sorted_run([word[0] for line in lines if (word := HEADWORD.match(line))], text[hit.start : hit.end])


def _is_sorted_run(words: list[str], form: str) -> bool:
    start = form[:2].lower()
    alike = [word for word in words if word[:2].lower() == start]
    if len(alike) <= RUN:
        return False
    return sum(left < right for left, right in pairwise(unaccented(word.lower()) for word in alike)) >= RUN
