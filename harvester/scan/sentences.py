"""The sentence around a word, fit to be quoted, and a fingerprint that its copies share."""

import re
from hashlib import blake2b
from typing import NamedTuple

REACH = 200
"""Characters on each side of the word."""
GLIMPSE = 30

# Not after an initial or a title (`M.`, `MM.`, `Dr.`), and only before what can open a sentence.
_END = re.compile(
    r"[.!?…](?<!\b[A-Z]\.)(?<!\b[A-Z][A-Zr]\.)(?<!\b[cC]f\.)(?: ?[»”\")\]]){0,2} (?=(?:[«“\"(—–-] ?)?[A-ZÀ-Ý])"
)
_CUT = re.compile(r"^\W{0,2}(?:…|\.\.\.)|(?:…|\.\.\.)\W{0,3}(?:https?://\S*\s*)*$")
_ADDRESSES = re.compile(r"^\W*(?:rt |mt |via )?(?:@\w+\W*)+|https?://\S*")
_PUNCTUATION = bytes(byte for byte in range(256) if not chr(byte).isalnum())


class Sentence(NamedTuple):
    text: str
    start: int
    """Where the word begins in `text`."""
    fingerprint: int
    is_cut: bool = False
    """The page itself opens or ends it with an ellipsis."""


def sentence_around(text: str, start: int, end: int) -> Sentence:
    before, after = _before(text, start), _after(text, end)
    word = text[start:end]
    whole, fingerprint = before + word + after, digest(bare(before) + b" " + bare(word + after))
    is_cut = (
        ("…" in whole or "..." in whole)
        and _CUT.search(whole)
        and whole in text[max(start - 2 * REACH, 0) : end + 2 * REACH]
    )
    return Sentence(whole, len(before), fingerprint, bool(is_cut))


def words_around(text: str, start: int, end: int) -> Sentence:
    """The few that show why a place was rejected."""
    before, after = (
        text[max(start - GLIMPSE, 0) : start].rpartition("\n")[2],
        text[end : end + GLIMPSE].partition("\n")[0],
    )
    whole = "…" * (len(before) == GLIMPSE) + before + text[start:end] + after + "…" * (len(after) == GLIMPSE)
    return Sentence(whole, len(before) + (len(before) == GLIMPSE), digest(whole.encode()))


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


def bare(text: str) -> bytes:
    """Letters and digits alone: copies differ in their case, quotes, spaces and bullets, and reposts add addresses."""
    lower = text.lower()
    if "@" in lower or "://" in lower:
        lower = _ADDRESSES.sub("", lower)
    latin = lower.encode("latin-1", "ignore")
    if 2 * len(latin) < len(lower):
        return "".join(filter(str.isalnum, lower)).encode()
    return latin.translate(None, _PUNCTUATION)
