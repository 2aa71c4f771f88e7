"""A word's paradigm, segments and family. This runs in the analyst's process, which keeps the models between calls."""

import time
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

from harvester.reports.corpus import read_corpus
from harvester.settings.options import HarvestSettings
from morphology.families.model import VocabularyModel, WordStructure
from morphology.guesser.analysis import Analysis
from morphology.guesser.guesser import Guesser
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Profile

VOCABULARY = 100_000
"""The model learns from this many of the commonest words, and as many of the best candidates."""
REST = 20
"""It is kept for this many times as long as it took to build."""


@dataclass(frozen=True, slots=True)
class WordAnalysis:
    analyses: list[Analysis]
    structure: WordStructure


_models: dict[Path, tuple[VocabularyModel, float]] = {}


def analyse_word(db: Path, word: str, settings: HarvestSettings) -> WordAnalysis:
    profile = settings.profile()
    analyses = _guesser(profile, settings.lexicon).guess_lemma(word, profile.word_category)
    return WordAnalysis(analyses[:2], _model(db, word).describe(word))


@lru_cache(maxsize=2)
def _guesser(profile: Profile, lexicons: tuple[Path, ...]) -> Guesser:
    return Guesser(load_lexicon(profile, lexicons), profile)


def _model(db: Path, word: str) -> VocabularyModel:
    if db not in _models or time.monotonic() > _models[db][1]:
        began = time.monotonic()
        corpus = read_corpus(db)
        words = [word, *islice(corpus.vocabulary, VOCABULARY), *corpus.candidates[:VOCABULARY]]
        model = VocabularyModel(words, corpus.pairs[:VOCABULARY])
        _models[db] = model, time.monotonic() + REST * (time.monotonic() - began)
    return _models[db][0]
