"""A segmented word, and the choice of a method."""

from dataclasses import dataclass
from enum import StrEnum


class Method(StrEnum):
    DEFAULT = "default"
    PAPER = "paper"


@dataclass(frozen=True, slots=True)
class Segmentation:
    word: str
    prefixes: tuple[str, ...]
    base: str
    """In lower case, and spelled alike in all the words that share it. Its accents may differ from the word's."""
    suffixes: tuple[str, ...]

    @property
    def segments(self) -> tuple[str, ...]:
        """The prefixes, the base and the suffixes as the word spells them: joined, they give the word."""
        start, end = sum(map(len, self.prefixes)), len(self.word) - sum(map(len, self.suffixes))
        return (*self.prefixes, self.word[start:end], *self.suffixes)


def cut_like(text: str, model: tuple[str, ...]) -> tuple[str, ...]:
    """Cut a text into parts as long as those of the model."""
    parts = []
    for part in model:
        parts.append(text[: len(part)])
        text = text[len(part) :]
    return tuple(parts)
