"""Tell hyphenated formations from slugs, package names and phrases."""

from collections.abc import Sequence

from filters.language.language import Language
from morphology.formation.prediction import Base


def is_compound(word: str, bases: Sequence[Base], language: Language) -> bool:
    """It is neither prefixed, nor derived from a hyphenated base, nor a word of the language before a new one."""
    *heads, tail = word.split("-")
    if all(head in language.prefixes for head in heads) or any(base.known for base in bases[:1]):
        return False
    if len(heads) > 1 or language.is_foreign(tail):
        return True
    if heads[0][-1:] == language.profile.linking_vowel and len(heads[0]) > 3:
        return False
    return language.knows(tail) or not language.knows(heads[0]) or language.is_foreign(heads[0])
