"""Bytes to text. The bytes are believed before their label, because labels are often wrong."""

import codecs
import re
from collections import Counter

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
WINDOWS = "cp1252"
WESTERN = (WINDOWS, "iso8859-15", "mac-roman", "cp850")
HEAD_START = 2.0
SAMPLE = 2000

# Python also has codecs that are no character set (base64, unicode_escape), which a page must not select.
CHARSET = re.compile(r"cp\d|iso8859|iso2022|mac-|koi8|euc_|gb|big5|shift_jis|tis-")
# WHATWG Encoding, section 4.2: these labels stand for a larger character set.
SUPERSETS = {"iso8859-1": WINDOWS, "iso8859-9": "cp1254", "gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932"}

HIGH_BYTE = re.compile(rb"[\x80-\xff]")
ESCAPED_BYTES = re.compile("[\udc80-\udcff]+")

# How much a character speaks for the code page that yields it.
LETTER_WEIGHTS = {
    **dict.fromkeys("áíóúñäößãõåøæìòÿ", 1.0),
    **dict.fromkeys("âîôûùëïüœ", 2.0),
    **dict.fromkeys("éèàêç", 3.0),
}
PUNCTUATION = frozenset("«»“”‘’…–—•·°€£§©®™²³½¼¾×±µ¿¡\xa0\xad")


def decode(data: bytes, declared: str | None = None) -> str:
    """Read text in any encoding. `declared` is the charset named by a header or a tag. Never raises."""
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return data[len(mark) :].decode(encoding, "replace")
    if wide := unmarked_wide(data[:400]):
        return data.decode(wide, "replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode()
    except UnicodeDecodeError:
        pass
    if (text := _damaged_utf8(data)) is not None:
        return text
    return data.decode(_codec(declared) or _detect(data), "replace")


def unmarked_wide(head: bytes) -> str | None:
    """Latin text in UTF-16 or UTF-32 has its zero bytes in fixed columns."""
    if b"\0" not in head or len(head) < 4:
        return None
    zeros = tuple(head[column::4].count(0) > 0.7 * len(head[column::4]) for column in range(4))
    layouts: dict[tuple[bool, ...], str] = {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }
    return layouts.get(zeros)


def _damaged_utf8(data: bytes) -> str | None:
    """UTF-8 that was cut short, or had Windows text pasted in; None if most of it is not UTF-8."""
    text, used = codecs.utf_8_decode(data, "surrogateescape", False)
    strays = used - len(text.encode(errors="ignore"))
    whole = len(text) - len(text.encode("ascii", "ignore")) - strays
    if not whole or whole < strays:
        return None
    return ESCAPED_BYTES.sub(lambda run: run[0].encode(errors="surrogateescape").decode(WINDOWS, "replace"), text)


def _codec(label: str | None) -> str | None:
    """The legacy codec that a label names. A Unicode or ASCII label has been proved wrong by now."""
    try:
        name = codecs.lookup((label or "").strip(" \t\"';").lower().removeprefix("x-")).name
        reads_ascii = CHARSET.match(name) and b"<a>".decode(name, "replace") == "<a>"
    except (LookupError, ValueError):
        return None
    return SUPERSETS.get(name, name) if reads_ascii else None


def _detect(data: bytes) -> str:
    """General detectors take short French text for Baltic or Czech, so they only get other scripts."""
    contexts: Counter[bytes] = Counter()
    padded = b" " + data + b" "
    for _, found in zip(range(SAMPLE), HIGH_BYTE.finditer(padded), strict=False):
        contexts[padded[found.start() - 1 : found.end() + 1]] += 1
    fits = {name: _fit(contexts, name) for name in WESTERN}
    fits[WINDOWS] += HEAD_START
    best = max(WESTERN, key=fits.__getitem__)
    in_runs = sum(count for context, count in contexts.items() if min(context) >= 0x80)
    if contexts.total() >= 20 and in_runs > 0.3 * contexts.total() and fits[best] < 0:
        from charset_normalizer import from_bytes

        if match := from_bytes(data).best():
            return match.encoding
    return best


def _fit(contexts: Counter[bytes], encoding: str) -> float:
    return sum(count * _plausibility(*context.decode(encoding, "replace")) for context, count in contexts.items())


def _plausibility(before: str, character: str, after: str) -> float:
    in_word = before.isalpha() and after.isalpha()
    if character in PUNCTUATION:
        if character in "’\xa0\xad·…–—":
            return 3.0 if character == "’" else 2.0
        return -1.0 if in_word or (character in "½¼¾" and after.isalpha()) else 2.0
    weight = LETTER_WEIGHTS.get(character.lower())
    if weight is None or (character.isupper() and before.islower()):
        return -3.0
    if in_word and not (before + after).isascii() and min(before, after) > "\x7f":
        return -3.0
    if character.islower() and before.isupper() and after.isupper():
        return 0.0
    return weight if before.isalpha() or after.isalpha() or character in "àÀ" else 0.0
