"""Split what follows a base into suffixes: *-ations* into *-ation-s*."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache

from morphology.segmentation.signatures import MAX_ENDING
from morphology.segmentation.spelling import undoubled

MIN_SECOND_BASE = 5
# A suffix follows the base in at least this share of the words that end with its letters: *-s* does, *-t* does not.
MIN_SHARE = 0.15


class Suffixes:
    """An ending is split when both parts are suffixes of their own, and the second is commoner than the whole."""

    def __init__(
        self, cuts: Iterable[tuple[str, int]], words: Collection[str], linking_letters: Collection[str]
    ) -> None:
        """`cuts` holds each word, in lower case, with the place where its base ends."""
        cuts = list(cuts)
        self._after = Counter(word[cut - 1 :] for word, cut in cuts)
        self.counts = Counter(undoubled(word, cut) for word, cut in cuts if cut < len(word))
        self._total = self.counts.total()
        self._words, self._linking = words, linking_letters
        final = Counter(
            ending
            for word in words
            for cut in range(max(1, len(word) - MAX_ENDING), len(word))
            if (ending := word[cut:]) in self.counts
        )
        self._suffixes = {text: count for text, count in self.counts.items() if count >= MIN_SHARE * final[text]}
        self.split = lru_cache(maxsize=1 << 16)(self._split)

    def _split(self, text: str) -> tuple[int, tuple[str, ...]]:
        """Split an ending, given after the letter before it. Also count its letters that only respell the base."""
        ending = text[1:]
        if not ending:
            return 0, ()
        if self._is_respelling(text):
            return 1, (ending[1:],) if self._is_respelling(ending) else self.split(ending)[1]
        for cut in range(1, len(ending)):
            if self._combine(ending[:cut], undoubled(ending, cut), self.counts[ending]):
                kept, others = self.split(ending[cut - 1 :])
                return 0, (ending[: cut + kept], *others)
        is_second_base = self.counts[ending] < 3 and len(ending) > MIN_SECOND_BASE and ending[1:] in self._words
        return 0, (ending[0], ending[1:]) if is_second_base and ending[0] in self._linking else (ending,)

    def _is_respelling(self, text: str) -> bool:
        """A doubled consonant, or a letter that only comes after one other, as the *e* of *mangeons* follows *g*."""
        ending, count = text[1:], self.counts[text[1:]]
        is_bound = len(ending) > 2 and count > 2 and self._after[text] >= 0.9 * count
        return len(ending) > 1 and (ending[0] == text[0] or is_bound) and self._suffixes.get(ending[1:], 0) > 4 * count

    def _combine(self, first: str, second: str, together: int) -> bool:
        """Two suffixes that meet far less often than chance would have it are not there: *joyeu-se* is not *-s-e*."""
        firsts, seconds = self._suffixes.get(first, 0), self._suffixes.get(second, 0)
        commoner = 2 * firsts >= max(together, 1) and seconds >= max(2 * together, 2)
        return commoner and 2 * (together + 1) * self._total >= firsts * seconds
