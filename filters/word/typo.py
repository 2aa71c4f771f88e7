"""Find the word that a slip of the pen would best explain this one by."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from rapidfuzz.distance import OSA

from filters.language.language import Language
from morphology.spelling import skeleton, sounded, unaccented


@dataclass(frozen=True, slots=True)
class Kind:
    name: str
    rarity: float
    """How much rarer than its source such a slip is, in powers of ten."""
    edits: int = 1
    by_ear: bool = False


ACCENT = Kind("an accent", 1.0, edits=9, by_ear=True)
DOUBLING = Kind("a doubled letter", 1.3, by_ear=True)
SOUND = Kind("the same sound", 1.8, by_ear=True)
OMISSION = Kind("a missing letter", 2.5)
SWAP = Kind("swapped letters", 2.5)
ADDITION = Kind("an extra letter", 3.2)
NEXT_KEY = Kind("a neighbouring key", 3.2)
WRONG_LETTER = Kind("a wrong letter", 4.0)
LOST_SYLLABLE = Kind("a missing syllable", 3.3, edits=2)
SCRAMBLE = Kind("scrambled letters", 3.5, edits=2)
TWO_OMISSIONS = Kind("two letters lost or moved", 4.5, edits=2)
EXTRA_SYLLABLE = Kind("an extra syllable", 5.0, edits=2)
TWO_LETTERS = Kind("two wrong letters", 6.2, edits=2)

FIRST_LETTER = 1.0
"""Writers seldom miss the start of a word."""
NEGLIGIBLE = -2.0
UNLISTED = 1.5
"""The frequency of a known word that the list lacks."""


@dataclass(frozen=True, slots=True)
class Slip:
    source: str
    kind: Kind
    zipf: float
    """How often this slip is to be expected, on the Zipf scale."""


def likeliest_slip(word: str, near: Iterable[str], language: Language) -> Slip | None:
    best, own = None, language.own.zipf(word)
    for source in near:
        zipf, known = language.own.zipf(source), language.knows(source)
        # A source outside the lexicon may be a typo itself, unless it is clearly the commoner.
        if not known and (zipf < own + 0.3 or language.is_foreign(source) or unaccented(word) == source):
            continue
        kind = _kind(word, source, language)
        zipf = max(zipf, UNLISTED) if known else zipf - 0.5 * (not kind.by_ear)
        zipf -= kind.rarity + _surcharge(word, source, kind)
        if zipf > (best.zipf if best else NEGLIGIBLE):
            best = Slip(source, kind, zipf)
    return best


def _kind(word: str, source: str, language: Language) -> Kind:
    typed, meant = unaccented(word), unaccented(source)
    if typed == meant:
        return ACCENT
    bare, bare_source = skeleton(typed), skeleton(meant)
    if bare == bare_source:
        return DOUBLING
    heard, heard_source = (sounded(one, language.profile.sounds) for one in (word, source))
    if heard == heard_source:
        return SOUND
    for one, other in ((typed, meant), (bare, bare_source), (heard, heard_source)):
        if OSA.distance(one, other) == 1:
            return _one_slip(one, other, language)
    return _two_slips(bare, bare_source)


def _one_slip(typed: str, meant: str, language: Language) -> Kind:
    if len(typed) != len(meant):
        return OMISSION if len(typed) < len(meant) else ADDITION
    (hit, aimed), *swapped = ((one, other) for one, other in zip(typed, meant, strict=True) if one != other)
    if swapped:
        return SWAP
    neighbouring = any(hit + aimed in row or aimed + hit in row for row in language.profile.keyboard)
    return NEXT_KEY if neighbouring else WRONG_LETTER


def _two_slips(typed: str, meant: str) -> Kind:
    if _lacks_a_syllable(typed, meant):
        return LOST_SYLLABLE
    if _lacks_a_syllable(meant, typed):
        return EXTRA_SYLLABLE
    if Counter(typed) <= Counter(meant):
        return SCRAMBLE if len(typed) == len(meant) else TWO_OMISSIONS
    return TWO_LETTERS


def _lacks_a_syllable(shorter: str, longer: str) -> bool:
    return len(longer) == len(shorter) + 2 and any(
        longer[:place] + longer[place + 2 :] == shorter for place in range(2, len(shorter) - 2)
    )


def _surcharge(word: str, source: str, kind: Kind) -> float:
    """For a short word, which is near others by chance; a wrong first letter; lesser slips on top of the main one."""
    chance = 0.0 if kind.by_ear else 0.25 * (11 - min(len(word), 15))
    first = FIRST_LETTER * (unaccented(word[0]) != unaccented(source[0]))
    return chance + first + 0.7 * max(OSA.distance(word, source) - kind.edits, 0)
