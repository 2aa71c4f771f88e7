"""Reject the simple misspellings of the papers: accents, doubled letters and a stop word glued on."""

from collections.abc import Iterable, Iterator, Sequence

from filters.language.language import Language
from morphology.formation.prediction import Base
from morphology.spelling import skeleton


def simple_correction(word: str, near: Iterable[str], language: Language) -> str | None:
    bare = skeleton(word)
    if meant := [other for other in near if skeleton(other) == bare and language.knows(other)]:
        return max(meant, key=language.own.zipf)
    for cut in range(2, len(word) - 5):
        head, tail = word[:cut], word[cut:]
        if (
            head in language.stop_words
            and head not in language.prefixes
            and language.own.zipf(tail) >= 2
            and tail in language.lexicon
        ):
            return f"{head} {tail}"
    return None


def corrected_base(bases: Sequence[Base], language: Language) -> str | None:
    """A new word can be misspelt too: its base is then unknown, and an accent or a doubled letter from a known one."""
    if not bases or bases[0].known:
        return None
    category = language.profile.base_category
    known = filter(language.lexicon.__contains__, _respellings(bases[0].lemma, language))
    return next((lemma for lemma in known if category in language.categories(lemma)), None)


def _respellings(word: str, language: Language) -> Iterator[str]:
    for place, letter in enumerate(word[:-2]):
        head, tail = word[:place], word[place + 1 :]
        yield from (head + other + tail for other in language.accented.get(letter, ""))
        yield head + tail if tail.startswith(letter) else head + 2 * letter + tail
