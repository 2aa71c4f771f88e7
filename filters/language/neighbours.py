"""An index of the words that a word with a wanted suffix may be mistaken for."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import log
from pathlib import Path

from marisa_trie import BytesTrie
from rapidfuzz import process
from rapidfuzz.distance import OSA

from morphology.cache import cached
from morphology.lexicon.frequencies import Frequencies
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile
from morphology.spelling import shortenings, skeleton, sounded, unaccented
from morphology.tries import mapped, save

FORMAT = 5
LONG = 9
LONGEST_ENDING = 8
# The first character of a key says which table it belongs to.
SPELLING, SOUND, OUTLINE, TAIL, ENDING, LETTERS = "=~^<%#"


class Neighbours:
    """Holds the lexicon's words, and those of the frequency list: a word can be new and still be mistyped."""

    def __init__(self, profile: Profile, lexicon: Lexicon, frequencies: Frequencies) -> None:
        def build(path: Path) -> None:
            save(BytesTrie((key, value.encode()) for key, value in _rows(profile, lexicon, frequencies)), path)

        key = (FORMAT, lexicon.key, profile.language, sorted(profile.suffixes), profile.sounds, profile.word_category)
        self._sounds = profile.sounds
        self._trie = cached("neighbours", repr(key), build, mapped)
        self._outlined = cache(self._read_outline)

    def near(self, word: str) -> list[str]:
        """Those that sound the same or are one slip away, or two if it is long; accents and doubled letters apart."""
        bare = skeleton(word)
        keys = [SOUND + sounded(word, self._sounds), *(SPELLING + short for short in shortenings(bare))]
        near = {found.decode() for key in keys for found in self._trie.get(key, ())}
        if len(word) >= LONG:
            words, skeletons = self._outlined(_outline(bare))
            close = process.extract(bare, skeletons, scorer=OSA.distance, score_cutoff=2, limit=None)
            near.update(words[place] for _, _, place in close)
        return sorted(near - {word})

    def _read_outline(self, outline: str) -> tuple[list[str], list[str]]:
        rows = [found.decode().split() for found in self._trie.get(OUTLINE + outline, ())]
        return [word for word, _ in rows], [bare for _, bare in rows]

    def odd_runs(self, word: str) -> int:
        """How many of its runs of letters no known word with a wanted suffix has."""
        return sum(LETTERS + run not in self._trie for run in _runs(word))

    def ending_with(self, word: str) -> str:
        """A known word of which this one is the end, accents apart, if there is one."""
        ends = self._trie.iteritems(TAIL + unaccented(word)[::-1])
        return next((str(whole.decode()) for key, whole in ends if len(key) > len(word) + 1), "")

    def odds_against_category(self, word: str) -> float:
        """The log-odds that known words with its longest telling ending are of another category than the one wanted."""
        for length in range(min(LONGEST_ENDING, len(word) - 1), 0, -1):
            if found := self._trie.get(ENDING + word[-length:]):
                return float(found[0])
        return 0.0


def _rows(profile: Profile, lexicon: Lexicon, frequencies: Frequencies) -> Iterator[tuple[str, str]]:
    endings = tuple({short for suffix in profile.suffixes for short in shortenings(skeleton(suffix))})
    reach = max(map(len, profile.suffixes)) + 2

    @cache
    def within_a_slip(tail: str) -> bool:
        return any(short.endswith(endings) for short in shortenings(skeleton(tail)))

    listed = {word for word, _ in frequencies.listed() if within_a_slip(word[-reach:])}
    suffixed = {
        form for form in lexicon.forms() if form.endswith(profile.suffixes) and form.isalpha() and form.islower()
    }
    for word in suffixed | {word for word in listed if word.endswith(profile.suffixes) or word in lexicon}:
        bare = skeleton(word)
        yield SOUND + sounded(word, profile.sounds), word
        if frequencies.zipf(word) >= 2:
            yield OUTLINE + _outline(bare), f"{word} {bare}"
        yield from ((SPELLING + short, word) for short in shortenings(bare) if short.endswith(endings))
    yield from ((TAIL + unaccented(word)[::-1], word) for word in suffixed)
    yield from ((LETTERS + run, "") for run in {run for word in suffixed for run in _runs(word)})
    yield from _ending_odds(suffixed, profile, lexicon)


def _outline(bare: str) -> str:
    return bare[0] + bare[-3:]


def _runs(word: str) -> list[str]:
    return [word[start : start + 4] for start in range(len(word) - 3)]


def _ending_odds(words: set[str], profile: Profile, lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    wanted, other = Counter[str](), Counter[str]()
    for word in words:
        if categories := lexicon.categories(word):
            counter = wanted if profile.word_category in categories else other
            counter.update(word[-length:] for length in range(1, min(LONGEST_ENDING, len(word)) + 1))
    for ending, times in (wanted + other).items():
        if times >= 5:
            yield ENDING + ending, f"{log((other[ending] + 1) / (wanted[ending] + 1)):.2f}"
