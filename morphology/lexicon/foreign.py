"""Which language a word list is in, and which of its words stray in from another, by their frequencies."""

from collections import Counter
from collections.abc import Iterable, Sequence

from morphology.lexicon.frequencies import Frequencies
from morphology.profile import Profile, load_profile

BUILT_IN = ("fr", "en")
LEAD, IN_USE = 1.3, 2.0
"""On the Zipf scale: a foreign word is twenty times commoner abroad, where it is in use."""
_SAMPLE = 1000


def language_of(words: Sequence[str]) -> Profile | None:
    """The built-in profile that has most of the words, if one has."""
    sample = [word.lower() for word in words[:: len(words) // _SAMPLE + 1]]
    rates = {code: Frequencies((code,), "best").zipf for code in BUILT_IN}
    leads = Counter(
        max(BUILT_IN, key=lambda code: rates[code](word))
        for word in sample
        if any(rates[code](word) for code in BUILT_IN)
    )
    return next((load_profile(code) for code, count in leads.most_common(1) if 3 * count > len(sample)), None)


def foreign_among(words: Iterable[str], profile: Profile) -> set[str]:
    """Those of the language that lends most. A word that both languages have is not foreign."""
    own, lender = (Frequencies(codes, "best").zipf for codes in ((profile.language,), profile.foreign_languages[:1]))
    return {word for word in words if lender(word.lower()) >= max(own(word.lower()) + LEAD, IN_USE)}
