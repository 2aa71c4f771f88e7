"""The distinct words of a page's prose, for the modules that learn from a vocabulary."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from harvester.scan.newness import MAX_WORD
from harvester.text import accelerator
from harvester.text.alphabet import (
    APOSTROPHE,
    CAPITAL,
    DOT,
    LETTER,
    SYMBOL,
    Offsets,
    codes_of,
    eights_of,
    gather_offsets,
    text_of,
)
from harvester.text.prose import Prose

MAX_VOCABULARY = 50_000

ENOUGH_TO_TELL = 200
"""Words. A shorter page is taken for prose."""
LEAST_STOP_WORDS = 3
MOST_DISTINCT = 0.9

_NUMBER = np.array((1 << 23) - 1, np.uint64)
"""Room for the number of any word of a page."""
_HASH = ~_NUMBER
_FIRST_BYTES = np.array([(1 << 8 * min(length, 8)) - 1 for length in range(MAX_WORD + 1)], np.uint64)
_MULTIPLIER = 0x9E3779B97F4A7C15
_FACTOR, _HALF = np.array(_MULTIPLIER, np.uint64), np.array(32, np.uint64)


def vocabulary_of(prose: Prose, stop_words: Sequence[str]) -> str:
    """Lower-case words in order of appearance, less inline code, pieces of addresses and elided words.

    Nothing for a page that is not prose: prose repeats itself, which a word list does not, and has stop words.
    Each of the `stop_words` stands between spaces.
    """
    total, distinct, spaced = _distinct_words(prose)
    is_long = total >= ENOUGH_TO_TELL
    if is_long and distinct > MOST_DISTINCT * total:
        return ""
    wanted = min(LEAST_STOP_WORDS, len(stop_words)) if is_long else 0
    return spaced[1:-1] if len(list(islice(filter(spaced.__contains__, stop_words), wanted))) == wanted else ""


def _distinct_words(prose: Prose) -> tuple[int, int, str]:
    """How many words stand free, how many of them are distinct, and those between spaces."""
    layout = prose.layout
    if accelerator.enabled:
        code = b"" if (spans := prose.code()) is None else spans
        return accelerator.native.distinct_words(
            layout.text, layout.shapes, layout.low_bytes, code, MAX_WORD, MAX_VOCABULARY, _MULTIPLIER
        )
    starts, ends = _free_standing(prose)
    if not len(starts):
        return 0, 0, " "
    firsts = _first_of_each(layout.low_bytes, starts, ends - starts)
    listed = firsts[:MAX_VOCABULARY]
    offsets, places = gather_offsets(starts.take(listed) - 1, ends.take(listed))
    codes = codes_of(layout.text).take(offsets)
    codes[places] = ord(" ")
    return len(starts), len(firsts), text_of(codes) + " "


def _free_standing(prose: Prose) -> tuple[Offsets, Offsets]:
    shapes, inside, starts, ends = prose.layout.shapes, prose.words.inside, prose.words.starts, prose.words.ends
    # What rules out the words on both sides of it.
    glue = shapes == SYMBOL
    glue[:-1] |= (shapes[:-1] == DOT) & inside[1:]
    capitals = shapes >= LETTER + CAPITAL
    out = (glue[:-1] | capitals[1:]).take(starts - 1)
    out |= (glue | (shapes == APOSTROPHE)).take(ends)
    out |= ends - starts > MAX_WORD
    if len(late := ((capitals[1:] > capitals[:-1]) & inside[:-1]).nonzero()[0]):
        out[ends.searchsorted(late)] = True
    if (code := prose.code()) is not None:
        for first, last in ends.searchsorted(code, "right").tolist():
            out[first:last] = True
    kept = (~out).nonzero()[0]
    return starts.take(kept), ends.take(kept)


def _first_of_each(letters: bytes, starts: Offsets, lengths: Offsets) -> Offsets:
    """The number of each word that has not come before. Words are told apart by a hash of 41 bits."""
    eights = eights_of(letters + bytes(8))
    hashes = (eights[starts] & _FIRST_BYTES.take(lengths)) * _FACTOR
    longer, done = (lengths > 8).nonzero()[0], 8
    while len(longer):
        left, so_far = lengths.take(longer) - done, hashes.take(longer)
        more = eights[done:][starts.take(longer)] & _FIRST_BYTES.take(left)
        hashes[longer] = ((so_far >> _HALF) ^ so_far ^ more) * _FACTOR
        longer, done = longer[left > 8], done + 8
    # Sorted with its number in the low bits, the first of each word comes before its repeats.
    hashes &= _HASH
    hashes |= np.arange(len(hashes), dtype=np.uint64)
    hashes.sort()
    changes = hashes.copy()
    changes[1:] ^= hashes[:-1]
    firsts: Offsets = (hashes.take((changes > _NUMBER).nonzero()[0]) & _NUMBER).view(np.int64)
    firsts.sort()
    return firsts
