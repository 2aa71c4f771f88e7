"""The text of a page, with its words and the markup around any of them."""

from collections.abc import Iterable
from typing import Protocol

import numpy as np

from filters.hit import Hit
from harvester.page import Page
from harvester.text.alphabet import Offsets
from harvester.text.containers import unpack
from harvester.text.entities import resolve
from harvester.text.html import Html
from harvester.text.layout import Layout
from harvester.text.plain import flow_of
from harvester.text.sniffing import presumed_utf8, transcoded
from harvester.text.source import Source, open_source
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
    def __init__(self, source: Source, known: Lexicon) -> None:
        self.front_matter = source.front_matter
        self.html = Html(source.html, is_xml=source.is_xml) if source.html else None
        flow = self.html.flow() if self.html else flow_of(source.text)
        self.layout = Layout(resolve(flow, is_html=bool(self.html)), known)
        self.text = self.layout.text
        self.words = Words(self.layout.shapes)

    def ending_in(self, endings: Endings) -> Iterable[Span]:
        return self.words.ending_in(endings)

    def starting_with(self, stem: str) -> Iterable[Span]:
        return self.words.starting_with(stem)

    def hit(self, start: int, end: int) -> Hit:
        if self.html is None:
            return Hit(start, end)
        return Hit(start, end, *self.html.markup(self.layout.piece_at(end - 1)))

    def last_seam(self, start: int, end: int) -> int:
        if self.layout.is_unbroken(start, end):
            return start
        return int(self.layout.start_of(self.layout.piece_at(end - 1)))

    def code(self) -> Offsets | None:
        """A row for each span of the text that is inline code, if there is any."""
        return self.layout.start_of(np.array(self.html.code)) if self.html and self.html.code else None


def read_prose(page: Page, known: Lexicon) -> Prose:
    """Raises `Refusal`. Nearly every page is in UTF-8, so only its text is checked, and not its markup."""
    content = unpack(page.body, page.content_type)
    try:
        return Prose(open_source(presumed_utf8(content), content.content_type, page.url), known)
    except UnicodeDecodeError:
        return Prose(open_source(transcoded(content), content.content_type, page.url), known)
