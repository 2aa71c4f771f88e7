"""The text of a page, with its words and the markup around any of them."""

from collections.abc import Iterable
from typing import Protocol

from filters.hit import Hit
from harvester.text.layout import Layout
from harvester.text.tree import Tree
from harvester.text.words import Endings, Span, Words
from morphology.lexicon import Lexicon


class Searchable(Protocol):
    """What the scan asks of a text. A search may give more words than were asked for."""

    @property
    def text(self) -> str: ...

    def ending_in(self, endings: Endings) -> Iterable[Span]: ...

    def starting_with(self, stem: str) -> Iterable[Span]: ...

    def hit(self, start: int, end: int) -> Hit: ...

    def last_seam(self, start: int, end: int) -> int:
        """Where the last tag inside this word stood, or `start` if none did."""


class Prose:
    def __init__(self, flow: str, tree: Tree | None, known: Lexicon) -> None:
        self.tree = tree
        self.layout = Layout(flow, known)
        self.words = Words(self.layout.shapes)

    @property
    def text(self) -> str:
        return self.layout.text

    def ending_in(self, endings: Endings) -> Iterable[Span]:
        return self.words.ending_in(endings)

    def starting_with(self, stem: str) -> Iterable[Span]:
        return self.words.starting_with(stem)

    def hit(self, start: int, end: int) -> Hit:
        if self.tree is None:
            return Hit(start, end)
        return Hit(start, end, *self.tree.markup(self.layout.piece_at(end - 1)))

    def last_seam(self, start: int, end: int) -> int:
        last = self.layout.piece_at(end - 1)
        return next(offset for offset in range(start, end) if self.layout.piece_at(offset) == last)
