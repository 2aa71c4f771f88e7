"""Reject words that belong to a URL, a path, an address or an identifier."""

import re

from filters.context.hit import Hit, Markup

BEFORE = re.compile(r"(?:[/\\@$_#=&<{~\d]|\w:|::|(?<![.…])\.|[\d_-]-|\w=[\"'])\Z")
AFTER = re.compile(r"[/\\@$_=<>{}\d]|\((?!s\))|\.[a-z]|::|:/|-[\d_]")
# Prose also has slashes, as in "the encoding/decoding step".
ALTERNATIVE = re.compile(r"[(«“\"]?(?:\w['’])?[^\W\d_]{5,}/[^\W\d_]{5,}[)»”\".,;:!?]*")


def in_code(text: str, hit: Hit) -> bool:
    if hit.markup & Markup.CODE:
        return True
    before = BEFORE.search(text, max(hit.start - 3, 0), hit.start)
    return bool(before or AFTER.match(text, hit.end)) and not _in_alternative(text, hit)


def _in_alternative(text: str, hit: Hit) -> bool:
    """Two long words with the same ending, on either side of a slash."""
    chunk = text[max(hit.start - 40, 0) : hit.end].split()[-1] + re.split(r"\s", text[hit.end : hit.end + 40])[0]
    if not ALTERNATIVE.fullmatch(chunk):
        return False
    left, right = chunk.rstrip(')»”".,;:!?').split("/")
    return left[-3:] == right[-3:]
