"""One model of a vocabulary, built once, that answers for any word at once."""

from collections.abc import Iterable
from dataclasses import dataclass

from morphology.families.forest import Family
from morphology.families.grouping import Pairs, forest_of, with_pairs
from morphology.progress import Progress, silent
from morphology.segmentation.segmenter import Segmenter
from morphology.segmentation.segments import Segmentation
from morphology.segmentation.spelling import fold, normal


@dataclass(frozen=True, slots=True)
class WordStructure:
    segmentation: Segmentation
    family: Family


class VocabularyModel:
    def __init__(self, words: Iterable[str], pairs: Pairs = (), *, progress: Progress = silent) -> None:
        pairs = list(pairs)
        listed = with_pairs(words, pairs)
        self._segmenter = Segmenter(listed, progress=progress)
        self._forest = forest_of(listed, pairs, self._segmenter.grouping, self._segmenter.attachments)
        self._word_of = {fold(word): word for word in listed}

    def describe(self, word: str) -> WordStructure:
        """A word that came after the model was built joins the family of its base, if that base is known."""
        word = normal(word)
        family = self._forest.family(word)
        if word not in self._forest and (relative := self._segmenter.relative(word)):
            found = self._forest.family(self._word_of[relative])
            family = Family(found.radical, tuple(sorted([*found.words, word])))
        return WordStructure(self._segmenter.segment(word), family)
