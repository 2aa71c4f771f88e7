"""The published segmenter: choose each word's base by the initial affixes that it aligns (Bernhard 2005, 2.3)."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from morphology.progress import Progress, silent, tracked
from morphology.segmentation.affixes import MIN_BASE, TRAINING_WORDS, Affixes, initial_affixes, training_alignments
from morphology.segmentation.alignment import Alignment, align
from morphology.segmentation.segments import Segmentation, cut_like
from morphology.segmentation.spelling import distinct, lower, normal, spelled_as
from morphology.segmentation.substrings import Substrings

MIN_KNOWN_SHARE = 0.75
MAX_WORDS = 50


class PaperSegmenter:
    """Segments the words of its list. Any other word is left whole."""

    def __init__(
        self, words: Iterable[str], *, training_words: int = TRAINING_WORDS, progress: Progress = silent
    ) -> None:
        substrings = Substrings(spelled_as(lower, distinct(words)), progress)
        self.affixes = initial_affixes(training_alignments(substrings, training_words, progress))
        aligner = Aligner(substrings, self.affixes)
        bases = {aligner.best_base(word) for word in tracked(substrings.words, "Choosing bases", progress)}
        self._segmentations: dict[str, Segmentation] = {}
        # A word that several chosen bases claim goes to the best of them, which comes last.
        for base in tracked(sorted(bases, key=aligner.rank), "Aligning words", progress):
            if alignment := aligner.alignment(base):
                self._segmentations.update((word, alignment.segment(word)) for word in alignment.words)

    def segment(self, word: str) -> Segmentation:
        word = normal(word)
        found = self._segmentations.get(lower(word)) or Segmentation(word, (), lower(word), ())
        end = len(word) - sum(map(len, found.suffixes))
        return Segmentation(word, cut_like(word, found.prefixes), found.base, cut_like(word[end:], found.suffixes))


class Aligner:
    def __init__(self, substrings: Substrings, affixes: Affixes) -> None:
        self._substrings, self._affixes = substrings, affixes
        self._are_prefixes = _run_of(affixes.prefixes)
        self._are_suffixes = _run_of(affixes.suffixes)
        self.rank = cache(self._rank)

    def pseudo_bases(self, word: str) -> set[str]:
        """What is left of a word without any run of initial affixes, the empty one included."""
        starts = [start for start in range(len(word)) if self._are_prefixes(word[:start])]
        ends = [end for end in range(MIN_BASE, len(word) + 1) if self._are_suffixes(word[end:])]
        return {word, *(word[start:end] for start in starts for end in ends if end - start >= MIN_BASE)}

    def best_base(self, word: str) -> str:
        return max(self.pseudo_bases(word), key=self.rank)

    def alignment(self, base: str) -> Alignment | None:
        """A valid alignment: of all the words, else without unknown prefixes, else without unknown suffixes either."""
        if len(base) < MIN_BASE:
            return None
        words = self._substrings.containing(base)
        if alignment := self._valid(base, words):
            return alignment
        fewer = [word for word in words if self._are_prefixes(word.partition(base)[0])]
        if len(fewer) < len(words) and (alignment := self._valid(base, fewer)):
            return alignment
        fewest = [word for word in fewer if self._are_suffixes(word.partition(base)[2])]
        return self._valid(base, fewest) if len(fewest) < len(fewer) else None

    def _rank(self, base: str) -> tuple[int, int, str]:
        """The most initial affixes win, and then the longest base."""
        alignment = self.alignment(base)
        return self._known(alignment) if alignment else -1, len(base), base

    def _valid(self, base: str, words: list[str]) -> Alignment | None:
        if not 0 < len(words) <= MAX_WORDS:
            return None
        alignment = align(base, words)
        affixes = len(alignment.prefixes) + len(alignment.suffixes)
        return alignment if self._known(alignment) >= MIN_KNOWN_SHARE * affixes else None

    def _known(self, alignment: Alignment) -> int:
        return len(alignment.prefixes & self._affixes.prefixes) + len(alignment.suffixes & self._affixes.suffixes)


def _run_of(affixes: frozenset[str]) -> Callable[[str], bool]:
    """A test of whether a text is a run of these affixes."""
    lengths: dict[str, set[int]] = defaultdict(set)
    for affix in affixes:
        lengths[affix[0]].add(len(affix))

    @cache
    def is_run(text: str) -> bool:
        return not text or any(text[:n] in affixes and is_run(text[n:]) for n in lengths[text[0]])

    return is_run
