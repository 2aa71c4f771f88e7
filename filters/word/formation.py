"""Find the regular ways in which the language could have formed a word."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from os.path import commonprefix

from filters.language.language import CURRENT, Language
from morphology.formation.prediction import Base
from morphology.profile import Category
from morphology.spelling import is_vowel

SHORTEST_STEM = 3
COMMON = 4.0
"""The Zipf frequency from which a word is on everybody's lips."""


@dataclass(frozen=True, slots=True)
class Formation:
    kind: str
    """The name of its feature in the score."""
    parts: str
    strength: float = 1.0
    base_zipf: float = 0.0


def formations(word: str, suffix: str, bases: Sequence[Base], language: Language) -> list[Formation]:
    """The most telling first."""
    derived = _on_known_base(word, suffix, bases, language)
    prefixed = _prefixed(word, language) or _learned_compound(word, language)
    found = [derived, prefixed]
    if not derived and not prefixed:
        found += [_on_new_base(word, suffix, bases, language), _on_stem(word, language)]
    return [formation for formation in (*found, _verbalised(word, language)) if formation]


def unprefixed(word: str, language: Language) -> Iterator[tuple[str, str]]:
    """Each way to cut a prefix off, the longest first."""
    for cut in range(min(len(word) - 4, 8), 1, -1):
        if word[:cut] in language.prefixes:
            yield word[:cut], word[cut:]


def _whole_suffix(word: str, suffix: str, language: Language) -> tuple[str, bool]:
    """The wanted suffix, or a productive one that holds it as -ation holds -tion; and whether it is productive."""
    productive = next(filter(word.endswith, language.productive_suffixes), "")
    return suffix if suffix in language.productive_suffixes else max(suffix, productive, key=len), bool(productive)


def _on_known_base(word: str, suffix: str, bases: Sequence[Base], language: Language) -> Formation | None:
    suffix, productive = _whole_suffix(word, suffix, language)
    stem = word.removesuffix(suffix)
    for base in bases:
        zipf = language.own.zipf(base.lemma)
        if base.known and len(stem) + (zipf >= COMMON) >= SHORTEST_STEM and _is_stem_of(base, stem, suffix, language):
            kind = "known-base" if productive else "rare-suffix"
            return Formation(kind, f"{base.lemma} + -{suffix}", min(2 * base.score, 1), zipf)
    return None


def _is_stem_of(base: Base, stem: str, suffix: str, language: Language) -> bool:
    """New words are built on a whole stem that the base has today, where old ones may keep a Latin one."""
    forms = (base.lemma, *base.forms)
    if language.profile.base_category is not Category.VERB:
        return len(commonprefix([stem, base.lemma])) >= len(base.lemma) - 3  # noqa: RUF071
    # A vowel before the suffix must be one that the verb keeps there too: *rangeage*, as in *rangeant*.
    start = stem + suffix[0] if is_vowel(stem[-1]) and is_vowel(suffix[0]) else stem
    root = commonprefix(forms)  # noqa: RUF071
    whole = len(stem) >= len(root) - (root != "" and is_vowel(root[-1]))
    return whole and any(form.startswith(start) for form in forms)


def _on_new_base(word: str, suffix: str, bases: Sequence[Base], language: Language) -> Formation | None:
    """The lexicon lacks the base, but it is a prefix and a known one, or people write it."""
    suffix, productive = _whole_suffix(word, suffix, language)
    stem = word.removesuffix(suffix)
    if not (productive and bases and len(stem) >= SHORTEST_STEM and _is_stem_of(bases[0], stem, suffix, language)):
        return None
    lemma = bases[0].lemma
    for prefix, rest in unprefixed(lemma, language):
        if language.profile.base_category in language.categories(rest):
            return Formation("new-base", f"{prefix}- + {rest} + -{suffix}")
    if language.own.zipf(lemma) > language.foreign_zipf(lemma):
        return Formation("new-base", f"{lemma} + -{suffix}")
    return None


def _prefixed(word: str, language: Language) -> Formation | None:
    for prefix, rest in unprefixed(word, language):
        if len(rest) > 4 and _is_head(rest, language):
            # Two letters and a word that nobody uses come together by chance.
            by_chance = prefix not in language.profile.prefixes and len(prefix) < 3 and not language.own.zipf(rest)
            return Formation("prefixed", f"{prefix}- + {rest}", 0.5 if by_chance else 1.0)
    for prefix, rest in unprefixed(word, language):
        if len(rest) > 8 and (inner := _prefixed(rest, language)):
            return Formation("prefixed", f"{prefix}- + {inner.parts}", 0.8 * inner.strength)
    return None


def _is_head(word: str, language: Language) -> bool:
    return language.may_be(word, language.profile.word_category)


def _learned_compound(word: str, language: Language) -> Formation | None:
    """Any stem becomes a prefix with the linking vowel, as in *vaccino-*."""
    for cut in range(4, len(word) - 6):
        head, rest = word[:cut], word[cut:]
        linked = head[-1] == language.profile.linking_vowel and not language.is_foreign(rest)
        if linked and (len(rest) > 8 or language.own.zipf(rest) >= CURRENT) and _is_head(rest, language):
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
    # *Shortage* is borrowed whole, not built here on *short*.
    if suffix is None or (language.is_foreign(word) and language.foreign_zipf(word) > CURRENT):
        return None
    for prefix, whole in (("", word), *unprefixed(word, language)):
        stem = whole.removesuffix(suffix)
        if len(stem) < SHORTEST_STEM or stem == whole:
            continue
        undoubled = stem[:-1] if stem[-1] == stem[-2] else stem
        sources = (stem, undoubled, *(stem + ending for ending in profile.stem_endings))
        # Only the first of the endings is tried on a borrowed word, or nearly any stem would be found.
        rated = [(language.own.zipf(one), one) for one in sources if one not in language.stop_words]
        rated += [(language.lender.zipf(one), one) for one in sources[:3]]
        zipf, source = max(rated, key=lambda found: found[0] + (found[1] == stem))
        # Most runs of three letters are listed as something.
        if zipf < CURRENT + 1.5 * (len(stem) == SHORTEST_STEM):
            zipf, source = 0.0, next((one for one in sources if len(one) > 4 and one in language.lexicon), "")
        if source:
            return Formation("stem", f"{prefix and prefix + '- + '}{source} + -{suffix}", base_zipf=zipf)
    return None
