"""Mend what typesetting and careless conversions do to words. Seams stay where they are."""

import html.entities
import re
import unicodedata

from harvester.text.alphabet import INVISIBLE, LIGATURES, LOOK_ALIKES, SEAM
from morphology.lexicon import Lexicon

_WINDOWS = {chr(byte): bytes([byte]).decode("cp1252", "ignore") for byte in range(0x80, 0xA0)}
_LATIN_1 = str.maketrans({shown: control for control, shown in _WINDOWS.items() if shown})
_TRAIL = f"[\x80-\xbf{''.join(_WINDOWS.values())}]"
# Only the sequences of Latin letters and of punctuation: `É»` is valid UTF-8 too.
_MOJIBAKE = re.compile(f"[ÂÃÅ]{_TRAIL}|Æ[’\x92]|â[€‚„\x80\x82\x84]{_TRAIL}|ï¿½")
_ROUNDS = 3

_REPLACEMENTS = {
    **{chr(code): "" for code in (*range(0x01, 0x09), *range(0x0E, 0x1C), 0x7F)},
    **_WINDOWS,
    **dict.fromkeys(INVISIBLE, ""),
    **{ligature: unicodedata.normalize("NFKC", ligature) for ligature in LIGATURES},
    **LOOK_ALIKES,
}
_SOFT_LINE_END = re.compile("\xad(\0*)[ \t]*[\n\f]\n?[ \t]*")

_ENTITY = re.compile(r"&(?:amp;){0,3}+(#?\w{2,8};)")
_LINE_END = re.compile(r"-(?<=[^\W\d_]-)[ \t]{0,9}(?:\n|\f\0?\n?)[ \t]{0,80}(?=([^\W\d_]{2,40}))")
_LAST_LETTERS = re.compile(r"(?<![^\W\d_])[^\W\d_]{2,}\Z")
_LEAST_COMPOUND_PART = 4


def repair_characters(flow: str) -> str:
    for _ in range(_ROUNDS):
        if not any(lead in flow for lead in "ÂÃÅ€¿\x80"):
            break
        flow, before = _MOJIBAKE.sub(_reread, flow), flow
        if flow == before:
            break
    flow = _SOFT_LINE_END.sub(r"\1", flow)
    for character, replacement in _REPLACEMENTS.items():
        if character in flow:
            flow = flow.replace(character, replacement)
    return unicodedata.normalize("NFC", flow)


def _reread(mojibake: re.Match[str]) -> str:
    return mojibake[0].translate(_LATIN_1).encode("latin-1").decode()


def resolve_entities(flow: str) -> str:
    """Those that were escaped twice, or left in a text file."""
    return _ENTITY.sub(_resolve, flow) if "&" in flow else flow


def _resolve(entity: re.Match[str]) -> str:
    name = entity[1]
    return html.unescape(f"&{name}") if name[0] == "#" else html.entities.html5.get(name, entity[0])


def join_hyphenated(flow: str, known: Lexicon) -> str:
    """Close up the words that were cut at the end of a line. The hyphen stays between two words of a compound."""

    def join(cut: re.Match[str]) -> str:
        found = _LAST_LETTERS.search(flow, max(cut.start() - 40, 0), cut.start())
        if not found or not cut[1].islower():
            return cut[0]
        left, right = found[0].lower(), cut[1]
        is_compound = left + right not in known and (
            f"{left}-{right}" in known
            or (min(len(left), len(right)) >= _LEAST_COMPOUND_PART and left in known and right in known)
        )
        return "-" * is_compound + SEAM * cut[0].count(SEAM)

    return _LINE_END.sub(join, flow)
