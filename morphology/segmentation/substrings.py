"""Count and find any substring of a word list."""

from bisect import bisect_left
from collections.abc import Sequence

from morphology.progress import Progress, silent, tracked

EDGE = "#"
_LAST_CHARACTER = chr(0x10FFFF)


class Substrings:
    """A suffix array over the words, each between two `EDGE` marks."""

    def __init__(self, words: Sequence[str], progress: Progress = silent) -> None:
        self.words = words
        marked = [f"{EDGE}{word}{EDGE}" for word in words]
        tails = [word[start:] for word in tracked(marked, "Indexing words", progress) for start in range(len(word))]
        owners = [word for word in words for _ in range(len(word) + 2)]
        order = sorted(range(len(tails)), key=tails.__getitem__)
        self._tails, self._owners = [tails[n] for n in order], [owners[n] for n in order]

    def count(self, text: str) -> int:
        start, end = self._range(text)
        return end - start

    def containing(self, text: str) -> list[str]:
        start, end = self._range(text)
        return list(dict.fromkeys(self._owners[start:end]))

    def _range(self, text: str) -> tuple[int, int]:
        start = bisect_left(self._tails, text)
        return start, bisect_left(self._tails, text + _LAST_CHARACTER, start)
