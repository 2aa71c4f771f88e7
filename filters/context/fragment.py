"""Reject the pieces of a word that a wrong encoding, a line break or a stray space has cut."""

import re

from filters.context.hit import Hit
from filters.language.language import Language

DAMAGE_BEFORE = re.compile(r"(?:\ufffd|[ÃÂÅ][^\x00-\x7f]|%[0-9A-Fa-f]{1,2}|&#?\w+;|[^\W\d_][?*\]´`¨^]|\\['`^\"])\Z")
DAMAGE_AFTER = re.compile(r"\ufffd|[?*\[][a-z]")


def is_fragment(text: str, hit: Hit, language: Language) -> bool:
    if DAMAGE_BEFORE.search(text, max(hit.start - 8, 0), hit.start) or DAMAGE_AFTER.match(text, hit.end):
        return True
    left = text[max(hit.start - 20, 0) : hit.start]
    if not left[-1:].isspace() or left.isspace():
        return False
    piece = left.split()[-1].lower().replace("’", "'").rpartition("'")[2]
    return (
        piece.strip("-") != ""
        and piece not in language.stop_words
        and piece.removesuffix("-") + text[hit.start : hit.end] in language.lexicon
    )
