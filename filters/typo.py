"""Find the word that a slip of the pen would best explain this one by."""

from collections.abc import Iterable
from dataclasses import dataclass

from rapidfuzz.distance import OSA

from filters.language import Language
from filters.spelling import skeleton, sounded, unaccented

# How much rarer than its source each kind of slip is, in powers of ten.
RARITY = {
    "an accent": 1.0,
    "a doubled letter": 1.3,
    "the same sound": 1.8,
    "a missing letter": 2.5,
    "swapped letters": 2.5,
    "an extra letter": 3.2,
    "a neighbouring key": 3.2,
    "a wrong letter": 4.2,
    "a missing syllable": 3.5,
    "an extra syllable": 4.5,
    "two letters": 5.0,
}
LETTERS_CHANGED = {"an accent": 9, "a missing syllable": 2, "an extra syllable": 2, "two letters": 2}
BY_EAR = ("an accent", "a doubled letter", "the same sound")
FIRST_LETTER = 1.0
"""Writers seldom miss the start of a word."""
NEGLIGIBLE = -2.0
UNLISTED = 1.5
"""The frequency of a known word that the list lacks."""


@dataclass(frozen=True, slots=True)
class Slip:
    source: str
    kind: str
    zipf: float
    """How often this slip is to be expected, on the Zipf scale."""


def likeliest_slip(word: str, near: Iterable[str], language: Language) -> Slip | None:
    slips = []
    bare, own = skeleton(word), language.own.zipf(word)
    sound = sounded(bare, language.profile.sounds)
    for source in near:
        zipf, known = language.own.zipf(source), language.knows(source)
        # A source outside the lexicon may be a typo itself, unless it is clearly the commoner.
        if not known and (zipf < own + 0.3 or language.is_foreign(source)):
            continue
        kind = _kind(word, bare, sound, source, language)
        zipf = max(zipf, UNLISTED) if known else zipf - (kind not in BY_EAR)
        slips.append(Slip(source, kind, zipf - RARITY[kind] - _surcharge(word, source, kind)))
    best = max(slips, key=lambda slip: slip.zipf, default=None)
    return best if best and best.zipf > NEGLIGIBLE else None


def _kind(word: str, bare: str, sound: str, source: str, language: Language) -> str:
    typed, meant = unaccented(word), unaccented(source)
    if typed == meant:
        return "an accent"
    bare_source = skeleton(meant)
    if bare == bare_source:
        return "a doubled letter"
    if sound == sounded(bare_source, language.profile.sounds):
        return "the same sound"
    if OSA.distance(typed, meant) > 1:
        typed, meant = bare, bare_source
    if OSA.distance(typed, meant) > 1:
        if _lacks_a_syllable(typed, meant):
            return "a missing syllable"
        return "an extra syllable" if _lacks_a_syllable(meant, typed) else "two letters"
    if len(typed) != len(meant):
        return "a missing letter" if len(typed) < len(meant) else "an extra letter"
    (hit, aimed), *swapped = ((one, other) for one, other in zip(typed, meant, strict=True) if one != other)
    if swapped:
        return "swapped letters"
    neighbouring = any(hit + aimed in row or aimed + hit in row for row in language.profile.keyboard)
    return "a neighbouring key" if neighbouring else "a wrong letter"


def _lacks_a_syllable(shorter: str, longer: str) -> bool:
    return any(longer[:place] + longer[place + 2 :] == shorter for place in range(2, len(shorter) - 2))


def _surcharge(word: str, source: str, kind: str) -> float:
    """For a wrong first letter, for lesser slips on top of the main one, and for a word short enough to be near by chance."""
    chance = 0.0 if kind in BY_EAR else 0.2 * (11 - min(len(word), 14))
    first = FIRST_LETTER * (unaccented(word[0]) != unaccented(source[0]))
    return chance + first + 0.5 * (OSA.distance(word, source) > LETTERS_CHANGED.get(kind, 1))
