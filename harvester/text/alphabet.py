"""Text as arrays, so that a page is cut into words without a loop over its characters.

Each character has a one-byte shape. A letter's shape ignores its case, and several letters share one.
"""

import unicodedata
from typing import Final

import numpy as np
from numpy.typing import NDArray

Codes = NDArray[np.uint32]
Shapes = NDArray[np.uint8]
Offsets = NDArray[np.intp]

BREAK: Final = "\f"
"""Stands between blocks. To an HTML parser it is white space, which never changes the tree."""
SEAM: Final = "\0"
"""Stands between the text nodes of a tree. An HTML parser never lets it through."""

BLOCK, SPACE, OTHER, HYPHEN, APOSTROPHE, SYMBOL, DOT = range(7)
LETTER = 0x40
"""Shapes from this one up are letters."""
SUSPECT = 0x80
"""Added to the shape of a character that may call for a repair."""

SYMBOLS = "0123456789_/\\@#=&%$<>{}|~^\ufffd"
INVISIBLE = "\xad\u034f\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
LOOK_ALIKES = {"\u2010": "-", "\u2011": "-", "\u02bc": "’"}
_MOJIBAKE = "ÂÃÅ€¿"
_ALPHABETS_END = 0x3001
"""Scripts beyond this point do not put spaces between words."""


def is_letter(character: str) -> bool:
    return ord(character) < _ALPHABETS_END and unicodedata.category(character)[0] in "LM"


def _shape(character: str) -> int:
    if is_letter(character):
        return LETTER + ord(character.lower()[0].upper()[0]) % LETTER
    if character.isspace():
        return BLOCK if character == BREAK else SPACE
    if character in SYMBOLS:
        return SYMBOL
    return {"-": HYPHEN, "'": APOSTROPHE, "’": APOSTROPHE, ".": DOT}.get(character, OTHER)


def _is_suspect(character: str) -> bool:
    if unicodedata.category(character) in ("Cc", "Mn", "Mc"):
        return character not in "\t\n\r\f"
    return not unicodedata.is_normalized("NFC", character)


def _table() -> Shapes:
    table = np.full(0x10000, OTHER, np.uint8)
    table[:_ALPHABETS_END] = [_shape(one) | SUSPECT * _is_suspect(one) for one in map(chr, range(_ALPHABETS_END))]
    table[0xFFFD] = SYMBOL
    table[[ord(one) for one in (*INVISIBLE, *LIGATURES, *LOOK_ALIKES, *_MOJIBAKE)]] |= SUSPECT
    return table


_SHAPES = _table()


def codes_of(text: str) -> Codes:
    return np.array(text).reshape(1).view(np.uint32)[: len(text)]


def text_of(codes: Codes) -> str:
    return str(codes.data, "utf-32-le")


def shapes_of(codes: Codes) -> Shapes:
    return _SHAPES.take(codes, mode="clip")


def spell(word: str) -> bytes:
    """The shapes of a word, as they stand in a repaired text."""
    return (shapes_of(codes_of(word)) & (SUSPECT - 1)).tobytes()
