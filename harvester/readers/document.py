"""What every reader gives: prose in blocks, with what its format says of any place in it."""

from functools import cached_property

from filters.context.hit import Hit
from harvester.readers.page import NO_LINKS, Page
from harvester.readers.refusal import MAX_TEXT, check_size
from harvester.readers.text.entities import resolve_references
from harvester.readers.text.flow import text_of
from harvester.readers.text.repair import repair
from morphology.lexicon.lexicon import Lexicon


class Document:
    """As it is, this class serves for plain text, which has no markup."""

    code = ""
    """The inline code that the text holds."""
    links = NO_LINKS
    directives: tuple[tuple[str, str], ...] = ()
    """The lower-case name and the content of the meta tags that speak to robots."""

    def __init__(self, flow: str, page: Page, known: Lexicon) -> None:
        """`known` tells a word that is cut at the end of a line from a compound."""
        check_size(len(flow), MAX_TEXT, "characters of text")
        self._page = page
        self._flow = repair(resolve_references(flow), known)
        self.text = text_of(self._flow)
        """In NFC, a block a line."""

    def hit(self, start: int, end: int) -> Hit:
        """A span of the text, with its markup and its declared language."""
        return Hit(start, end)

    def last_seam(self, start: int, end: int) -> int:
        """Where the last tag inside this word stood, or `start` if none did."""
        return start

    @cached_property
    def published(self) -> str | None:
        return self._page.published or self._declared_date()

    def date_at(self, offset: int) -> str | None:
        """When the block at this offset was published, if that is known."""
        return self.published

    def _declared_date(self) -> str | None:
        return None
