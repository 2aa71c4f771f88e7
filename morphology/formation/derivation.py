"""One way in which a word may have been formed."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from morphology.profile import Category

Features = dict[str, float]


class Process(StrEnum):
    PREFIX = "prefix"
    SUFFIX = "suffix"
    CONVERSION = "conversion"
    COMPOUND = "compound"


class Novelty(StrEnum):
    """The newest first."""

    UNRECORDED = "unrecorded"
    RECORDED = "recorded"
    """A broad list has it."""
    ESTABLISHED = "established"
    """A current dictionary has it, or it is in wide use."""


class Step(NamedTuple):
    """From a base to a word, with the features by which rival steps are ranked."""

    base: str
    base_category: Category
    process: Process
    affix: str
    features: Features


class Lexeme(NamedTuple):
    lemma: str
    category: Category


@dataclass(frozen=True, slots=True)
class Derivation:
    lemma: str
    pos: Category
    process: Process
    affix: str
    """Such as `-age` or `anti-`. A conversion and a compound have none."""
    score: float
    """The probability that this is the base. What the bases leave of 1 is the chance that the word has none."""
