"""Mend what typesetting and careless conversions do to words. A flow keeps its seams, and so its pieces."""

import re
import unicodedata

from harvester.readers.text.flow import BREAK, SEAM
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Category

_INVISIBLE = (
    "\xad\u034f\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
)
_LIGATURES = "ﬀﬁﬂﬃﬄﬅﬆ"
_LOOK_ALIKES = {"\u2010": "-", "\u2011": "-", "\u02bc": "’"}

_WINDOWS = {chr(byte): bytes([byte]).decode("cp1252", "ignore") for byte in range(0x80, 0xA0)}
_LATIN_1 = str.maketrans({shown: control for control, shown in _WINDOWS.items() if shown})
_TRAIL = f"[\x80-\xbf{''.join(_WINDOWS.values())}]"
# UTF-8 read as Windows-1252. Only Latin letters and punctuation are mended: sound text such as `É»` has this shape too.
_MOJIBAKE = re.compile(f"[ÂÃÅ]{_TRAIL}|Æ[’\x92]|â[€‚„\x80\x82\x84]{_TRAIL}|ï¿½")
_ROUNDS = 3
_PILE = re.compile(r"([^\x00-\u02ff\w][^\x00-\u02ff\w]{30})[^\x00-\u02ff\w]+")

_REPLACEMENTS = {
    **{chr(code): "" for code in (*range(0x01, 0x09), *range(0x0E, 0x1C), 0x7F)},
    **_WINDOWS,
    **dict.fromkeys(_INVISIBLE, ""),
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in _LIGATURES},
    **_LOOK_ALIKES,
}
_PLAIN_ASCII = bytes(range(0x20, 0x7F)) + f"\t\n\r{SEAM}{BREAK}".encode()
_NEW_LINE = rf"[ \t\0]{{0,9}}+(?:\r?\n|{BREAK}(?:\r?\n)?)[ \t\0]{{0,80}}+"
_SOFT_LINE_END = re.compile(rf"\xad(?:{_NEW_LINE}|(?<=[^\W\d_]\xad) (?=[^\W\d_A-Z]{{3}}))")
_LINE_END = re.compile(rf"-(?<=[^\W\d_]-)(?:{_NEW_LINE}|( ))(?=([^\W\d_]{{2,40}}+(?:-[^\W\d_]{{1,20}}+){{0,3}}))")
"""In text that was copied from a PDF, a space is all that is left of the line's end."""
_LAST_LETTERS = re.compile(r"(?<![^\W\d_])(?:[^\W\d_]++-)*+[^\W\d_]{2,}+\Z")
_LEAST_COMPOUND_PART = 4
_LONGEST_SYLLABLE = 5
_GRAMMATICAL = frozenset({Category.OTHER, Category.ADVERB})


def repair(flow: str, known: Lexicon) -> str:
    unusual = _unusual_characters(flow)
    for _ in range(_ROUNDS):
        if not _MOJIBAKE.search(unusual):
            break
        flow = _MOJIBAKE.sub(_reread, flow)
        unusual = _unusual_characters(flow)
    if "\xad" in unusual:
        flow = _SOFT_LINE_END.sub(_seams_of, flow)
    for character in _REPLACEMENTS.keys() & unusual:
        flow = flow.replace(character, _REPLACEMENTS[character])
    if not unicodedata.is_normalized("NFC", flow):
        flow = unicodedata.normalize("NFC", _PILE.sub(_cut_down, flow))
    return _join_hyphenated(flow, known)


def _unusual_characters(flow: str) -> str:
    """The few that may call for a repair, which are much quicker to search than the whole."""
    return flow.encode().translate(None, _PLAIN_ASCII).decode()


def _cut_down(pile: re.Match[str]) -> str:
    """Shorten a pile of accents on one letter, which normalisation would sort in quadratic time."""
    return pile[1] if any(unicodedata.category(one)[0] == "M" for one in set(pile[0])) else pile[0]


def _seams_of(cut: re.Match[str]) -> str:
    return SEAM * cut[0].count(SEAM)


def _reread(mojibake: re.Match[str]) -> str:
    return mojibake[0].translate(_LATIN_1).encode("latin-1").decode()


def _join_hyphenated(flow: str, known: Lexicon) -> str:
    """Close up the words that were cut at the end of a line. The hyphen stays between two words of a compound."""

    def join(cut: re.Match[str]) -> str:
        found = _LAST_LETTERS.search(flow, max(cut.start() - 40, 0), cut.start())
        if not found or not cut[2][:2].islower():
            return cut[0]
        left, right = found[0].lower(), cut[2]
        joint = rejoined(left, right, known) if cut[1] else "-" * _is_compound(left, right, known)
        return cut[0] if joint is None else joint + _seams_of(cut)

    return _LINE_END.sub(join, flow)


def rejoined(left: str, right: str, known: Lexicon) -> str | None:
    """What joins the parts around a hyphen that may also be a dash, or hang as in *pré- et post-*. None if nothing."""
    left = left.lower()
    if left + right in known:
        return ""
    if f"{left}-{right}" in known:
        return "-"
    if right not in known:
        return None if "-" in right or right.startswith(("http", "www")) else ""
    if left in known or not _GRAMMATICAL.isdisjoint(known.categories(right)):
        return None
    # A last syllable is often a word too, as in *vapo- tage*.
    return "" if len(right) <= _LONGEST_SYLLABLE or next(known.forms(left), None) else None


def _is_compound(left: str, right: str, known: Lexicon) -> bool:
    return left + right not in known and (
        f"{left}-{right}" in known
        or (min(len(left), len(right)) >= _LEAST_COMPOUND_PART and left in known and right in known)
    )
