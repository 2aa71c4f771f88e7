"""Find the unknown words of a page, and have the context filters judge each use."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from filters.pipeline import PageFilters
from harvester.scan.newness import MAX_WORD, Newness, Unknown
from harvester.text.prose import Searchable
from harvester.text.sentences import Sentence, sentence_around
from harvester.text.words import Endings
from storage.records import Occurrence

# A page gives a bounded result in a bounded time, whatever it holds. A long novel stays under all but the last two.
MAX_HITS = 10_000
MAX_HITS_OF_A_WORD = 200
MAX_WORDS = 1_000
"""Distinct words with an occurrence that is kept."""
MAX_REJECTED = 200
MAX_REJECTED_ALIKE = 5
"""Of one word, for one reason."""


@dataclass(frozen=True, slots=True)
class Use:
    """An occurrence that was kept, and where it stands in the page."""

    start: int
    end: int
    sentence: Sentence


def unknown_words(prose: Searchable, endings: Endings, newness: Newness) -> Iterator[tuple[Unknown, int]]:
    """Each with its offset."""
    text, unknown = prose.text, newness.unknown
    seen: Counter[str] = Counter()
    left = MAX_HITS
    for start, end in prose.ending_in(endings):
        if end - start > MAX_WORD or not (found := unknown(text[start:end])):
            continue
        seen[found.word] += 1
        if seen[found.word] > MAX_HITS_OF_A_WORD:
            continue
        end = start + found.length
        seam = prose.last_seam(start, end)
        if seam == start or not newness.are_two_words(text[start:seam], text[seam:end]):
            yield found, start
        if not (left := left - 1):
            return


class Occurrences:
    def __init__(self, prose: Searchable, filters: PageFilters) -> None:
        self._prose = prose
        self._filters = filters
        self._rejected: Counter[tuple[str, str]] = Counter()
        self._room = MAX_REJECTED
        self.records: dict[tuple[int, str], Occurrence] = {}
        self.uses: dict[tuple[str, str], list[Use]] = {}
        """By word and suffix."""

    def judge(self, unknown: Unknown, start: int) -> None:
        word, end, text = unknown.word, start + unknown.length, self._prose.text
        judgement = self._filters.judge_word(word, self._prose.hit(start, end))
        reason = judgement.reason
        if not (self._admit_rejected(word, reason) if reason else self._admit(unknown)):
            return
        sentence = sentence_around(text, start, end)
        if not reason:
            self.uses.setdefault((word, unknown.suffix), []).append(Use(start, end, sentence))
        quoted = (text[start:end], sentence.text, sentence.start, sentence.fingerprint)
        self.records.setdefault(
            (sentence.fingerprint, reason), Occurrence(word, unknown.suffix, *quoted, reason, judgement.cues)
        )

    def _admit(self, unknown: Unknown) -> bool:
        return len(self.uses) < MAX_WORDS or (unknown.word, unknown.suffix) in self.uses

    def _admit_rejected(self, word: str, reason: str) -> bool:
        if not self._room or self._rejected[word, reason] == MAX_REJECTED_ALIKE:
            return False
        self._rejected[word, reason] += 1
        self._room -= 1
        return True
