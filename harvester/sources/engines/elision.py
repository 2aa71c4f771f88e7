"""Common analysers keep `l'abattage` as one term, so it has to be asked for by that name."""

from collections.abc import Iterable, Sequence

from morphology.spelling import unaccented

VOWELS = tuple("aeiouyhæœ")


def elided(words: Iterable[str], elisions: Sequence[str]) -> list[str]:
    """The words, then each that begins with a vowel after each elision, the commonest elision first."""
    words = list(words)
    open_words = [word for word in words if unaccented(word).startswith(VOWELS)]
    return words + [f"{elision}{mark}{word}" for elision in elisions for mark in "'’" for word in open_words]
