"""Reject another accepted spelling of a known word: a ligature, a reformed spelling, a hyphen, a number."""

from collections.abc import Iterator

from filters.language.language import Language
from filters.word.formation import COMMON


def usual_spelling(word: str, language: Language) -> str | None:
    return next(filter(language.lexicon.__contains__, _respellings(word, language)), None)


def _respellings(word: str, language: Language) -> Iterator[str]:
    # A lexicon may have a noun in the plural only. Of a common one, people write the singular too.
    if language.own.zipf(plural := word + language.profile.plural) >= COMMON:
        yield plural
    if "-" in word:
        yield word.replace("-", "")
    for written, usual in language.profile.variants:
        place = word.find(written)
        while place >= 0:
            yield word[:place] + usual + word[place + len(written) :]
            place = word.find(written, place + 1)
