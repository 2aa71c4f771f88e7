"""Text as arrays, so that a page is cut into words without a loop over its characters.

Each character has a one-byte shape, which says what kind it is. Rare letters share their shapes.
"""

import sys
import unicodedata
from typing import Final

import numpy as np
from numpy.typing import NDArray

from harvester.text import accelerator

Codes = NDArray[np.uint32]
Shapes = NDArray[np.uint8]
Offsets = NDArray[np.intp]

# Each tag leaves one of these marks in the flow of a page's characters.
SEAM: Final = "\0"
"""A word runs on through it."""
BREAK: Final = "\x1e"
"""It ends a line."""
GAP: Final = "\x1f"
"""It counts as a space."""
MARKS: Final = SEAM + BREAK + GAP

SEAM_SHAPE, BREAK_SHAPE, GAP_SHAPE, SPACE, OTHER, HYPHEN, APOSTROPHE, SYMBOL, DOT = range(9)
LETTER = 0x40
"""Shapes from this one up are letters."""
CAPITAL = 0x20
"""Added to the shape of a letter that is not in lower case."""
SUSPECT = 0x80
"""Added to the shape of a character that may call for a repair."""

SYMBOLS = "0123456789_/\\@#=&%$<>{}|~^\ufffd"
INVISIBLE = "\xad\u034f\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
LOOK_ALIKES = {"\u2010": "-", "\u2011": "-", "\u02bc": "’"}
MOJIBAKE_SIGNS = {
    **{lead: lead for lead in "ÂÃÅÆ"},
    **{second: f"â{second}" for second in "€‚„\x80\x82\x84"},
    "¿": "ï¿",
}
"""A rare character of each sequence with which UTF-8 begins when it is read as Windows-1252."""

_ALPHABETS_END = 0x3001
"""Scripts beyond this point do not put spaces between words."""
_FIXED = {
    **dict.fromkeys(SYMBOLS, SYMBOL),
    **dict.fromkeys("'’", APOSTROPHE),
    SEAM: SEAM_SHAPE,
    BREAK: BREAK_SHAPE,
    GAP: GAP_SHAPE,
    "-": HYPHEN,
    ".": DOT,
}

# Filled as characters are met: all of Unicode would take a second at each start.
_UNMET = 0xFF
SHAPES = np.full(sys.maxunicode + 1, _UNMET, np.uint8)
SHAPES[0x20000:] = OTHER  # Ideographs, and planes that are all but empty.


def is_letter(character: str) -> bool:
    return ord(character) < _ALPHABETS_END and unicodedata.category(character)[0] in "LM"


def _shape(character: str) -> int:
    if not is_letter(character):
        return _FIXED.get(character, SPACE if character.isspace() else OTHER)
    small = character.casefold()[0]
    number = ord(small) - ord("a") if small.isascii() else 26 + ord(small) % 5
    return LETTER + number + (0 if character.islower() else CAPITAL)


def _is_suspect(character: str) -> bool:
    if character in INVISIBLE + LIGATURES or character in LOOK_ALIKES or character in MOJIBAKE_SIGNS:
        return True
    if unicodedata.category(character) in ("Cc", "Mn", "Mc"):
        return character not in "\t\n\r\f" + MARKS
    return not unicodedata.is_normalized("NFC", character)


def codes_of(text: str) -> Codes:
    return np.array([text]).view(np.uint32)[: len(text)]


def text_of(codes: Codes) -> str:
    return str(codes.view(f"U{len(codes)}").item()) if len(codes) else ""


def survey(flow: str) -> tuple[set[str], bool]:
    """The characters that may call for a repair, and whether a word stops at a hyphen. All then have their shape."""
    unusual, has_cut_word = accelerator.native.survey(flow, SHAPES) if accelerator.enabled else _survey(flow)
    if unmet := [one for one in unusual if SHAPES[ord(one)] == _UNMET]:
        _learn(unmet)
        return survey(flow)
    return unusual, has_cut_word


def _survey(flow: str) -> tuple[set[str], bool]:
    codes = codes_of(flow)
    shapes = SHAPES.take(codes)
    unusual = set() if shapes.tobytes().isascii() else set(text_of(codes[shapes >= SUSPECT]))
    shapes &= SUSPECT - 1
    return unusual, bool(np.count_nonzero((shapes[:-2] >= LETTER) & (shapes[1:-1] == HYPHEN) & (shapes[2:] <= SPACE)))


def _learn(characters: list[str]) -> None:
    SHAPES[list(map(ord, characters))] = [_shape(one) | SUSPECT * _is_suspect(one) for one in characters]


# `text_of` would lose a seam at the end of a text, so this one cannot wait to be met.
_learn([SEAM])


def spell(word: str) -> bytes:
    """The shapes of a word in lower case."""
    return bytes([_shape(character) & ~CAPITAL for character in word])


def eights_of(padded: bytes) -> NDArray[np.uint64]:
    """At each offset, the eight bytes that begin there as one number, the first being the lowest."""
    return np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))


def gather_offsets(starts: Offsets, ends: Offsets) -> tuple[Offsets, Offsets]:
    """The offsets in several spans, end to end, and where each span begins among them."""
    lengths = ends - starts
    firsts = np.add.accumulate(lengths)
    offsets = np.arange(firsts[-1])
    firsts -= lengths
    offsets += (starts - firsts).repeat(lengths)
    return offsets, firsts
