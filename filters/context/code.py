"""Reject words that belong to a URL, a path, an address or an identifier."""

import re

from filters.context.hit import Hit, Markup

BEFORE = re.compile(r"(?:[/\\@$_#=&<{~\d]|\w:|::|(?<![.…])\.|[\d_-]-|\w=[\"'])\Z")
AFTER = re.compile(r"[/\\@$_=<>{}\d]|\((?!s\))|\.[a-z]|::|:/|-[\d_]")
# Prose also has slashes, as in "the encoding/decoding step".
ALTERNATIVE = re.compile(r"[(«“\"]?(?:\w['’])?[^\W\d_]{5,}/[^\W\d_]{5,}[)»”\".,;:!?]*")
BEFORE_A_TAG = re.compile(r"(?<![^\s'’(«“-])([^\W\d_]+)[ '’]#\Z")
AFTER_A_TAG = re.compile(r",? (?!http)[a-zà-ÿ]+[ '’.,!?\n]")
SHORT_WORD = 5


def in_code(text: str, hit: Hit) -> bool:
    if Markup.CODE in hit.markup:
        return True
    if text[hit.start - 1] == " " == text[hit.end : hit.end + 1]:
        return False
    before = BEFORE.search(text, max(hit.start - 3, 0), hit.start)
    return bool(before or AFTER.match(text, hit.end)) and not (_in_alternative(text, hit) or _is_tagged_word(text, hit))


def _is_tagged_word(text: str, hit: Hit) -> bool:
    """A hashtag that the sentence needs: it follows a short word such as *le*, or stands between two plain words."""
    if text[hit.start - 1] != "#" or AFTER.match(text, hit.end):
        return False
    before = BEFORE_A_TAG.search(text, max(hit.start - 40, 0), hit.start)
    if before is None:
        return False
    return len(before[1]) <= SHORT_WORD or bool(AFTER_A_TAG.match(text, hit.end))


def _in_alternative(text: str, hit: Hit) -> bool:
    """Two long words with the same ending, on either side of a slash."""
    chunk = text[max(hit.start - 40, 0) : hit.end].split()[-1] + re.split(r"\s", text[hit.end : hit.end + 40])[0]
    if not ALTERNATIVE.fullmatch(chunk):
        return False
    left, right = chunk.rstrip(')»”".,;:!?').split("/")
    return left[-3:] == right[-3:]
