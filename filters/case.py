"""Reject words with capitals: names, acronyms and identifiers."""

from filters.hit import Hit


def has_capitals(text: str, hit: Hit) -> bool:
    return not text[hit.start : hit.end].islower()
