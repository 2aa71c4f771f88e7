"""The sentence around a word, fit to be quoted, and a fingerprint that its copies share."""

import re
from hashlib import blake2b
from typing import NamedTuple

REACH = 200
"""Characters on each side of the word."""

# Not after an initial or a title (`M.`, `MM.`, `Dr.`), and only before what can open a sentence.
_END = re.compile(
    r"[.!?…](?<!\b[A-Z]\.)(?<!\b[A-Z][A-Zr]\.)(?<!\b[cC]f\.)(?: ?[»”\")\]]){0,2} (?=(?:[«“\"(—–-] ?)?[A-ZÀ-Ý])"
)
_PUNCTUATION = bytes(byte for byte in range(256) if not chr(byte).isalnum())


class Sentence(NamedTuple):
    text: str
    start: int
    """Where the word begins in `text`."""
    fingerprint: int


def sentence_around(text: str, start: int, end: int) -> Sentence:
    before, after = _before(text, start), _after(text, end)
    word = text[start:end]
    return Sentence(before + word + after, len(before), digest(_bare(before) + b" " + _bare(word + after)))


def digest(data: bytes) -> int:
    return int.from_bytes(blake2b(data, digest_size=8).digest(), signed=True)


def _before(text: str, start: int) -> str:
    far = max(start - REACH, 0)
    opening = text.rfind("\n", far, start) + 1
    for stop in _END.finditer(text, opening or far, start + 1):
        opening = stop.end()
    if opening or not far:
        return text[opening:start]
    return "…" + text[max(text.find(" ", far, start) + 1, far) : start]


def _after(text: str, end: int) -> str:
    far = end + REACH
    line_end = text.find("\n", end, far)
    if stop := _END.search(text, end, far if line_end < 0 else line_end):
        return text[end : stop.end() - 1]
    if line_end >= 0 or far >= len(text):
        return text[end : line_end if line_end >= 0 else None]
    space = text.rfind(" ", end, far)
    return text[end : space if space >= 0 else far] + "…"


def _bare(text: str) -> bytes:
    """Letters and digits alone: copies differ in their case, quotes, spaces and bullets."""
    lower = text.lower()
    latin = lower.encode("latin-1", "ignore")
    if 2 * len(latin) < len(lower):
        return "".join(filter(str.isalnum, lower)).encode()
    return latin.translate(None, _PUNCTUATION)
