"""Reject words with capitals: names, acronyms and identifiers."""

import re

from filters.context.hit import Hit

SENTENCE_START = re.compile(r"(?:\A|\n|[.!?…:]\s)[\s«“\"(—–•*-]*\Z")


def has_capitals(text: str, hit: Hit) -> bool:
    """The capital that opens a sentence says nothing about the word."""
    form = text[hit.start : hit.end]
    if form == form.lower():
        return False
    return not (form[1:].islower() and SENTENCE_START.search(text, max(hit.start - 6, 0), hit.start))
