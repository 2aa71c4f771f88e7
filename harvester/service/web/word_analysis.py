"""A word's paradigm, segments and family. This runs in the analyst's process, which keeps the models between calls."""

import time
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from harvester.reports.corpus import read_corpus
from harvester.settings.options import HarvestSettings
from morphology.families.grouping import unsupervised_forest, with_pairs
from morphology.families.lexical import LexicalFamilies
from morphology.families.tree import Derivative, derivations
from morphology.guesser.analysis import Analysis
from morphology.guesser.guesser import Guesser
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category, Profile
from morphology.segmentation.morphemes import LexicalSegmenter
from morphology.segmentation.segments import Segmentation
from morphology.segmentation.spelling import fold

VOCABULARY = 100_000
"""The model learns from this many of the commonest words, and as many of the best candidates."""
REST = 20
"""It is kept for this many times as long as it took to build."""
_STEM = 4


@dataclass(frozen=True, slots=True)
class WordAnalysis:
    paradigm: Analysis | None
    segmentation: Segmentation
    family: Derivative
    new_words: frozenset[str]
    """The candidates among the family."""


class _Model:
    def __init__(self, db: Path, profile: Profile, lexicons: tuple[Path, ...]) -> None:
        began, corpus, lexicon = time.monotonic(), read_corpus(db), load_lexicon(profile, lexicons)
        self._pairs, self._candidates = corpus.pairs[:VOCABULARY], frozenset(corpus.candidates)
        # An unknown word that is no candidate is most often a typo.
        known = islice(filter(lexicon.__contains__, corpus.vocabulary), VOCABULARY)
        self._words = sorted({*known, *corpus.candidates[:VOCABULARY]})
        self._families = LexicalFamilies(unsupervised_forest(self._words, [], profile), lexicon, profile)
        self._segmenter, self._guesser = LexicalSegmenter(lexicon, profile, self._pairs), Guesser(lexicon, profile)
        self.good_until = time.monotonic() + REST * (time.monotonic() - began)

    def analyse(self, word: str, pos: Category) -> WordAnalysis:
        segmentation = self._segmenter.analyse(word).segmentation
        # Only the words that hold the start of its root are linked, which takes a moment and not half a minute.
        stem = fold(segmentation.base)[:_STEM]
        pairs = [pair for pair in self._pairs if stem in fold(pair[1]) or pair[1] == word]
        forest = self._families.forest(
            with_pairs([word, *(one for one in self._words if stem in fold(one))], pairs), pairs
        )
        paradigm = next(iter(self._guesser.guess_lemma(word, pos)), None)
        return WordAnalysis(
            paradigm, segmentation, derivations(forest, word), self._candidates.intersection(forest.family(word).words)
        )


_model = lru_cache(maxsize=1)(_Model)


def analyse_word(db: Path, word: str, pos: Category, settings: HarvestSettings) -> WordAnalysis:
    key = db, settings.profile(), settings.lexicon
    if time.monotonic() > _model(*key).good_until:
        _model.cache_clear()
    return _model(*key).analyse(word, pos)
