"""Which words take part in learning, and under which spelling they are compared."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from os.path import commonprefix

from morphology.errors import InputError
from morphology.lexicon.foreign import foreign_among
from morphology.profile import Profile

MAX_LENGTH = 50
_NOT_IN_A_WORD = re.compile(r"[\d\s\x00-\x1f#/@_]")


class _Letters(dict[int, str]):
    """A table for `str.translate` that gives exactly one character for each, so that cuts keep their place."""

    def __init__(self, *, accents: bool) -> None:
        self._accents = accents

    def __missing__(self, code: int) -> str:
        letter = "'" if chr(code) == "’" else chr(code).lower()[0]
        bare, *marks = list(unicodedata.normalize("NFD", letter))
        self[code] = letter if self._accents or not all(map(unicodedata.combining, marks)) else bare
        return self[code]


_LOWER, _FOLDED = _Letters(accents=True), _Letters(accents=False)


def lower(word: str) -> str:
    return word.lower() if word.isascii() else word.translate(_LOWER)


def fold(word: str) -> str:
    """Lower case without accents: *achète* and *acheter* then share a stem."""
    return word.lower() if word.isascii() else word.translate(_FOLDED)


def normal(word: str) -> str:
    return unicodedata.normalize("NFC", word.strip())


def distinct(words: Iterable[str]) -> list[str]:
    """The words in NFC, sorted, so that no result depends on the order in which they came."""
    found = sorted(dict.fromkeys(filter(None, map(normal, words))))
    if not found:
        raise InputError("the word list is empty: there is nothing to learn from")
    return found


def spelled_as(spelling: Callable[[str], str], words: Iterable[str]) -> list[str]:
    """The analysable words under one spelling, sorted and distinct."""
    return sorted(dict.fromkeys(map(spelling, filter(analysable, words))))


def foreign_keys(words: Sequence[str], profile: Profile | None) -> set[str]:
    """Folded. *Creation* is English, but it has the key of *création*, which so stays at home."""
    foreign = foreign_among(words, profile) if profile else set()
    return set(map(fold, foreign)).difference(fold(word) for word in words if word not in foreign)


def analysable(word: str) -> bool:
    """Numbers, identifiers and phrases have regular patterns too, but these are not morphology."""
    return len(word) <= MAX_LENGTH and word[:1].isalpha() and not _NOT_IN_A_WORD.search(word)


def common_stem(words: Iterable[str]) -> str:
    return commonprefix(list(words))  # noqa: RUF071 (these are not paths)


def undoubled(word: str, cut: int) -> str:
    """What follows a cut, without a letter that only doubles the one before the cut."""
    return word[cut + 1 :] if cut + 1 < len(word) and word[cut] == word[cut - 1] else word[cut:]


def by_length(word: str) -> tuple[int, str]:
    return len(word), word
