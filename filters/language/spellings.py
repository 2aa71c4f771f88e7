"""An index of all the words that any unknown form may be a misspelling of."""

from collections.abc import Iterator
from pathlib import Path

from marisa_trie import BytesTrie

from morphology.cache import cached
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile
from morphology.spelling import shortenings, skeleton, sounded
from morphology.tries import mapped, save

FORMAT = 1
OFTEN_MISTYPED = 2.0
"""The Zipf frequency from which a word's slips of one letter are indexed. Any word's accents and hyphens are."""
SHORTEST = 4
# The first character of a key says which table it belongs to.
SKELETON, SLIP, SOUND = "=-~"


class Spellings:
    def __init__(self, profile: Profile, lexicon: Lexicon, frequencies: Frequencies) -> None:
        def build(path: Path) -> None:
            save(BytesTrie((key, word.encode()) for key, word in _rows(profile, lexicon, frequencies)), path)

        self._sounds = profile.sounds
        self._trie = cached("spellings", repr((FORMAT, lexicon.key, profile.language, profile.sounds)), build, mapped)

    def alike(self, form: str) -> list[str]:
        """The known forms that differ from it by accents, doubled letters, hyphens and spaces alone."""
        return self._found([SKELETON + _bare(form)], form)

    def near(self, form: str) -> list[str]:
        """Also those that sound the same or are one slip away."""
        bare = _bare(form)
        slips = (SLIP + short for short in shortenings(bare))
        return self._found([SKELETON + bare, SOUND + sounded(form, self._sounds), *slips], form)

    def _found(self, keys: list[str], form: str) -> list[str]:
        return sorted({word.decode() for key in keys for word in self._trie.get(key, ())} - {form})


def _bare(form: str) -> str:
    return skeleton(form.lower().replace("-", "").replace(" ", ""))


def _rows(profile: Profile, lexicon: Lexicon, frequencies: Frequencies) -> Iterator[tuple[str, str]]:
    yield from ((SKELETON + _bare(form), form) for form in lexicon.forms() if len(form) >= SHORTEST - 1)
    for word, zipf in frequencies.listed():
        if zipf >= OFTEN_MISTYPED and len(word) >= SHORTEST:
            yield SOUND + sounded(word, profile.sounds), word
            yield from ((SLIP + short, word) for short in shortenings(_bare(word)))
