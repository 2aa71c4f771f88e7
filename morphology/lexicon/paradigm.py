"""Entries, and the paradigms that sum up whole tables of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from morphology.profile import Category


def shared_length(first: str, second: str) -> int:
    """How many initial letters two words have in common."""
    length = min(len(first), len(second))
    while first[:length] != second[:length]:
        length -= 1
    return length


class Entry(NamedTuple):
    form: str
    lemma: str
    category: Category
    tag: str


@dataclass(frozen=True)
class Paradigm:
    """What to add to a stem to get the lemma, and each form with its tag."""

    category: Category
    ending: str
    cells: tuple[tuple[str, str], ...]

    @classmethod
    def induce(cls, lemma: str, category: Category, table: Iterable[tuple[str, str]]) -> Self:
        """The paradigm of a table of (form, tag): the stem is whatever all forms share with the lemma."""
        rows = sorted(set(table))
        stem = min(shared_length(lemma, rows[0][0]), shared_length(lemma, rows[-1][0]))
        return cls(category, lemma[stem:], tuple([(form[stem:], tag) for form, tag in rows]))

    @cached_property
    def endings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([ending for ending, _ in self.cells]))

    def stem_of(self, lemma: str) -> str:
        return lemma[: len(lemma) - len(self.ending)]

    def forms(self, lemma: str) -> list[str]:
        stem = self.stem_of(lemma)
        return [stem + ending for ending in self.endings]

    def table(self, lemma: str) -> tuple[Entry, ...]:
        stem = self.stem_of(lemma)
        return tuple([Entry(stem + ending, lemma, self.category, tag) for ending, tag in self.cells])
