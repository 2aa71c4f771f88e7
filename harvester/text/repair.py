"""Mend what typesetting and careless conversions do to words. Each mark of a tag stays, or becomes a seam."""

import re
import unicodedata

from harvester.text.alphabet import BREAK, INVISIBLE, LIGATURES, LOOK_ALIKES, MOJIBAKE_SIGNS, SEAM
from morphology.lexicon import Lexicon

MAX_CUT_WORDS = 50_000

_WINDOWS = {chr(byte): bytes([byte]).decode("cp1252", "ignore") for byte in range(0x80, 0xA0)}
_LATIN_1 = str.maketrans({shown: control for control, shown in _WINDOWS.items() if shown})
_TRAIL = f"[\x80-\xbf{''.join(_WINDOWS.values())}]"
# Only the sequences of Latin letters and of punctuation: `É»` is valid UTF-8 too.
_MOJIBAKE = re.compile(f"[ÂÃÅ]{_TRAIL}|Æ[’\x92]|â[€‚„\x80\x82\x84]{_TRAIL}|ï¿½")
_ROUNDS = 3
_PILE = re.compile(r"([^\x00-\u02ff\w][^\x00-\u02ff\w]{30})[^\x00-\u02ff\w]+")

_REPLACEMENTS = {
    **{chr(code): "" for code in (*range(0x01, 0x09), *range(0x0E, 0x1C), 0x7F)},
    **_WINDOWS,
    **dict.fromkeys(INVISIBLE, ""),
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in LIGATURES},
    **LOOK_ALIKES,
}
_NEVER_COMPOSED = {*_REPLACEMENTS, *MOJIBAKE_SIGNS}
_NEW_LINE = rf"[ \t]{{0,9}}+(?:\r?\n|{BREAK}(?:\r?\n)?)[ \t]{{0,80}}+"
_SOFT_LINE_END = re.compile(rf"\xad\0*+{_NEW_LINE}")
_LINE_END = re.compile(rf"-(?<=[^\W\d_]-){_NEW_LINE}(?=([^\W\d_]{{2,40}}+(?:-[^\W\d_]{{1,20}}+){{0,3}}))")
_LAST_LETTERS = re.compile(r"(?<![^\W\d_])(?:[^\W\d_]++-)*+[^\W\d_]{2,}+\Z")
_LEAST_COMPOUND_PART = 4


def repair_characters(flow: str, suspects: set[str]) -> str:
    """`suspects` holds at least those characters of the flow that may call for a repair."""
    for _ in range(_ROUNDS):
        if not any(sign in suspects and lead in flow for sign, lead in MOJIBAKE_SIGNS.items()):
            break
        flow, mended = _MOJIBAKE.subn(_reread, flow)
        if not mended:
            break
        suspects = set(flow)
    if "\xad" in suspects:
        flow = _SOFT_LINE_END.sub(_marks_as_seams, flow)
    for character in suspects & _REPLACEMENTS.keys():
        flow = flow.replace(character, _REPLACEMENTS[character])
    if suspects <= _NEVER_COMPOSED:
        return flow
    return unicodedata.normalize("NFC", _PILE.sub(_cut_down, flow) if _has_accents(suspects) else flow)


def _cut_down(pile: re.Match[str]) -> str:
    """Normalisation sorts the accents of a letter in quadratic time."""
    return pile[1] if _has_accents(set(pile[0])) else pile[0]


def _has_accents(characters: set[str]) -> bool:
    return any(unicodedata.category(one)[0] == "M" for one in characters)


def _marks_as_seams(cut: re.Match[str]) -> str:
    return SEAM * (cut[0].count(SEAM) + cut[0].count(BREAK))


def _reread(mojibake: re.Match[str]) -> str:
    return mojibake[0].translate(_LATIN_1).encode("latin-1").decode()


def join_hyphenated(flow: str, known: Lexicon) -> str:
    """Close up the words that were cut at the end of a line. The hyphen stays between two words of a compound."""

    def join(cut: re.Match[str]) -> str:
        found = _LAST_LETTERS.search(flow, max(cut.start() - 40, 0), cut.start())
        if not found or not cut[1][:2].islower():
            return cut[0]
        left, right = found[0].lower(), cut[1]
        is_compound = left + right not in known and (
            f"{left}-{right}" in known
            or (min(len(left), len(right)) >= _LEAST_COMPOUND_PART and left in known and right in known)
        )
        return "-" * is_compound + _marks_as_seams(cut)

    return _LINE_END.sub(join, flow, count=MAX_CUT_WORDS)
