"""Find the known word of which a very short one is the end."""

from filters.language.language import Language
from filters.word.formation import SHORTEST_STEM


def stump_of(word: str, suffix: str, language: Language) -> str:
    """A known word that ends with this one, if this one is little more than its suffix."""
    return language.neighbours.ending_with(word) if len(word) - len(suffix) < SHORTEST_STEM else ""
