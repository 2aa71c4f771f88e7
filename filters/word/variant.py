"""Reject another accepted spelling of a known word: a ligature, a reformed spelling, a hyphen."""

from collections.abc import Iterator

from filters.language.language import Language


def usual_spelling(word: str, language: Language) -> str | None:
    return next(filter(language.lexicon.__contains__, _respellings(word, language)), None)


def _respellings(word: str, language: Language) -> Iterator[str]:
    if "-" in word:
        yield word.replace("-", "")
    for written, usual in language.profile.variants:
        place = word.find(written)
        while place >= 0:
            yield word[:place] + usual + word[place + len(written) :]
            place = word.find(written, place + 1)
