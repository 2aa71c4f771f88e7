"""Lexicons, base prediction, paradigm guessing, segmentation and families.

The names of `__all__` are the public interface; sub-modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from morphology.errors import InputError
    from morphology.families.grouping import find_families
    from morphology.formation.analyser import Analyser
    from morphology.formation.pairs import read_pairs
    from morphology.formation.prediction import BasePredictor
    from morphology.guesser.guesser import Guesser
    from morphology.lexicon.lexicon import load_lexicon
    from morphology.lexicon.wordlist import read_word_list
    from morphology.profile import load_profile
    from morphology.segmentation.segmenter import Segmenter

__all__ = [
    "Analyser",
    "BasePredictor",
    "Guesser",
    "InputError",
    "Segmenter",
    "find_families",
    "load_lexicon",
    "load_profile",
    "read_pairs",
    "read_word_list",
]

_HOMES = {
    "Analyser": "formation.analyser",
    "BasePredictor": "formation.prediction",
    "Guesser": "guesser.guesser",
    "InputError": "errors",
    "Segmenter": "segmentation.segmenter",
    "find_families": "families.grouping",
    "load_lexicon": "lexicon.lexicon",
    "load_profile": "profile",
    "read_pairs": "formation.pairs",
    "read_word_list": "lexicon.wordlist",
}


def __getattr__(name: str) -> Any:
    # On first use, so that a command pays only for the module that it runs.
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
