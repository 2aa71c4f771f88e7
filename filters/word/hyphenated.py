"""Measure what tells a hyphenated word from a slug, a package name or a phrase."""

from filters.language.language import CURRENT, Language
from morphology.profile import Category


def is_number(form: str, language: Language) -> bool:
    """*Vingt-et-un*, *dix-huitième*."""
    numerals, links = language.profile.numerals, language.profile.compound_links
    first, *_, last = form.split("-")
    rest = [part for part in form.split("-")[1:-1] if part not in links]
    counts = all(part in numerals or part.removesuffix(language.profile.plural) in numerals for part in (first, *rest))
    return counts and (last in language.determiners or last.startswith(tuple(one[:4] for one in numerals)))


def part_features(form: str, language: Language) -> dict[str, float]:
    """Nothing for a word without a hyphen."""
    if "-" not in form:
        return {}
    links = language.profile.compound_links
    *first, last = parts = form.split("-")
    full = [part for part in first if part not in language.prefixes and part not in links] + [last]
    unknown = [part for part in full if part not in language.lexicon and part not in language.dictionary]
    linked = [part for part in unknown if part is not last and part.endswith(language.profile.linking_vowel or " ")]
    lead = [language.lender.zipf(part) - language.own.zipf(part) for part in full]
    kinds = [language.categories(part) for part in (first[0], last)]
    return {
        "unknown-part": min(len(unknown) - len(linked), 2),
        "linked-part": float(bool(linked)),
        "foreign-part": min(max(*lead, 0.0), 1.0),
        "foreign-parts": min(max(min(lead) + 0.5, 0.0), 1.0),
        "short-part": float(any(len(part) < 3 for part in full)),
        "grammatical-part": float(any(part in language.grammatical_words for part in (*full, parts[0]))),
        "linking-word": float(any(part in links for part in first[1:])),
        "repeated-part": float(len(set(parts)) < len(parts)),
        "verb-first": float(kinds[0] == {Category.VERB} and Category.NOUN not in kinds[1]),
        "noun-adjective": float(
            len(full) > 1
            and Category.NOUN in kinds[0]
            and Category.ADJECTIVE not in kinds[0]
            and Category.ADJECTIVE in kinds[1]
        ),
        "many-parts": min(len(parts) - 2, 3) / 2,
        "rare-part": float(any(language.own.zipf(part) < CURRENT for part in full)),
        "two-nouns": float(len(full) > 1 and all(Category.NOUN in kind for kind in kinds)),
        "two-adjectives": float(len(full) > 1 and all(Category.ADJECTIVE in kind for kind in kinds)),
        "function-part": float(
            any(
                Category.OTHER in language.categories(part) or language.categories(part) == {Category.ADVERB}
                for part in full
            )
        ),
        "accented": float(not form.isascii()),
    }
