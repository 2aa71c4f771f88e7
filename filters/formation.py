"""Find the regular ways in which the language could have formed a word."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from filters.language import CURRENT, Language
from morphology.prediction import Base

SHORTEST_STEM = 3


@dataclass(frozen=True, slots=True)
class Formation:
    kind: str
    """The name of its feature in the score."""
    parts: str
    strength: float = 1.0


def formations(word: str, suffix: str, bases: Sequence[Base], language: Language) -> list[Formation]:
    derived = _on_known_base(word, suffix, bases, language)
    found = (
        derived or _on_new_base(word, suffix, bases, language),
        _prefixed(word, language) or _learned_compound(word, language),
        _verbalised(word, language),
        None if derived else _on_stem(word, language),
    )
    return [formation for formation in found if formation]


def unprefixed(word: str, language: Language) -> Iterator[tuple[str, str]]:
    """Each way to cut a prefix off, the longest first."""
    for cut in range(min(len(word) - 4, 8), 1, -1):
        if word[:cut] in language.prefixes:
            yield word[:cut], word[cut:]


def _on_known_base(word: str, suffix: str, bases: Sequence[Base], language: Language) -> Formation | None:
    base = next((base for base in bases if base.known), None)
    if base is None:
        return None
    productive = next(filter(word.endswith, language.profile.productive_suffixes), None)
    suffix = max(suffix, productive or "", key=len)
    if not _shares_stem(word.removesuffix(suffix), base):
        return None
    return Formation("known-base" if productive else "rare-suffix", f"{base.lemma} + -{suffix}", min(2 * base.score, 1))


def _shares_stem(stem: str, base: Base) -> bool:
    """New words are built on a stem that the base has today, where old ones may keep a Latin one."""
    return len(stem) >= SHORTEST_STEM and any(form.startswith(stem) for form in (base.lemma, *base.forms))


def _on_new_base(word: str, suffix: str, bases: Sequence[Base], language: Language) -> Formation | None:
    """The lexicon lacks the base, but it is a prefix and a known one, or people write it."""
    for base in bases[:1]:
        if not word.endswith(language.profile.productive_suffixes) or len(word) - len(suffix) < SHORTEST_STEM:
            break
        for prefix, rest in unprefixed(base.lemma, language):
            if language.profile.base_category in language.categories(rest):
                return Formation("new-base", f"{prefix}- + {rest} + -{suffix}")
        if language.own.zipf(base.lemma) > language.foreign_zipf(base.lemma):
            return Formation("new-base", f"{base.lemma} + -{suffix}")
    return None


def _prefixed(word: str, language: Language) -> Formation | None:
    for prefix, rest in unprefixed(word, language):
        if len(rest) > 4 and language.may_be(rest, language.profile.word_category):
            return Formation("prefixed", f"{prefix}- + {rest}")
    return None


def _learned_compound(word: str, language: Language) -> Formation | None:
    """Any stem becomes a prefix with the linking vowel, as in *vaccino-*."""
    for cut in range(4, len(word) - 6):
        head, rest = word[:cut], word[cut:]
        linked = head[-1] == language.profile.linking_vowel and not language.is_foreign(rest)
        if linked and language.own.zipf(rest) >= CURRENT and language.may_be(rest, language.profile.word_category):
            return Formation("prefixed", f"{head}- + {rest}", 0.6)
    return None


def _verbalised(word: str, language: Language) -> Formation | None:
    """Suffixes such as -isation go on any noun, adjective or name."""
    for suffix in language.profile.verbalising_suffixes:
        if word.endswith(suffix) and len(stem := word.removesuffix(suffix)) >= SHORTEST_STEM:
            return Formation("verbalised", f"{stem}- + -{suffix}")
    return None


def _on_stem(word: str, language: Language) -> Formation | None:
    """A word of the language or a borrowed one, of any category, takes the suffix."""
    profile = language.profile
    suffix = next(filter(word.endswith, profile.verbalising_suffixes + profile.stem_suffixes), None)
    if suffix is None:
        return None
    for whole in (word, *(rest for _, rest in unprefixed(word, language))):
        stem = whole.removesuffix(suffix)
        if len(stem) < SHORTEST_STEM or stem == whole:
            continue
        undoubled = stem[:-1] if stem[-1] == stem[-2] else stem
        for source in (stem, undoubled, *(stem + ending for ending in profile.stem_endings)):
            # Most runs of three letters are listed as something.
            needed = CURRENT if len(source) > SHORTEST_STEM else CURRENT + 1.5
            if source in language.lexicon or max(language.own.zipf(source), language.lender.zipf(source)) >= needed:
                return Formation("stem", f"{source} + -{suffix}")
    return None
