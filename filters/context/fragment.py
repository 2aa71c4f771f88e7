"""Reject the pieces of a word that a wrong encoding, a line break, an ellipsis or a stray space has cut."""

import re

from filters.context.hit import Hit
from filters.language.language import Language

DAMAGE_BEFORE = re.compile(r"(?:\ufffd|[ÃÂÅ][^\x00-\x7f]|%[0-9A-Fa-f]{1,2}|&#?\w+;|[^\W\d_][?*\]´`¨^]|\\['`^\"])\Z")
DAMAGE_AFTER = re.compile(r"\ufffd|[?*\[][a-z]")
ELLIPSIS = re.compile(r"[\[(]?(?:…|\.\.\.)")


def is_fragment(text: str, hit: Hit, language: Language) -> bool:
    if DAMAGE_BEFORE.search(text, max(hit.start - 8, 0), hit.start) or DAMAGE_AFTER.match(text, hit.end):
        return True
    # A message that was cut short ends in the start of a known word, as in *la situation internation…*
    if ELLIPSIS.match(text, hit.end) and _starts_a_word(text[hit.start : hit.end].lower(), language):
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


def _starts_a_word(form: str, language: Language) -> bool:
    """A known form is whole, and so is one that only a hyphenated word goes on from."""
    return form not in language.lexicon and any(longer[len(form)].isalpha() for longer in language.lexicon.forms(form))
