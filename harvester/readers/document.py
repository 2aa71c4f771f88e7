"""What every reader gives: prose in blocks, with what its format says of any place in it."""

from bisect import bisect, bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from filters.context.hit import Hit
from harvester.readers.page import NO_LINKS, Page
from harvester.readers.refusal import MAX_TEXT, check_size
from harvester.readers.text.entities import resolve_references
from harvester.readers.text.flow import text_of
from harvester.readers.text.repair import repair
from morphology.lexicon.lexicon import Lexicon


class Passage(NamedTuple):
    start: int
    end: int
    date: str | None


class Document:
    """As it is, this class serves for plain text, which has no markup."""

    code = ""
    """The inline code that the text holds."""
    links = NO_LINKS
    directives: tuple[tuple[str, str], ...] = ()
    """The lower-case name and the content of the meta tags that speak to robots."""

    def __init__(self, flow: str, page: Page, known: Lexicon, declared: str | None = None) -> None:
        """`known` tells a word that is cut at the end of a line from a compound. `declared` is the text's own date."""
        check_size(len(flow), MAX_TEXT, "characters of text")
        self._page, self._declared = page, declared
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
        page = self._page
        return page.published or min(filter(None, (self._own_date(), page.listed)), default=None)

    def date_at(self, offset: int) -> str | None:
        """When the block at this offset was published, if that is known."""
        starts, dates = self._periods
        return dates[bisect(starts, offset) - 1]

    def tokens_by_month(self, total: int) -> tuple[tuple[str, int], ...]:
        """Share out the text's tokens by the length of each month's blocks. The month of undated text is empty."""
        starts, dates = self._periods
        if len(dates) == 1 or not total:
            return (((self.published or "")[:7], total),)
        lengths: dict[str, int] = defaultdict(int)
        for start, end, date in zip(starts, [*starts[1:], len(self.text)], dates, strict=True):
            lengths[(date or "")[:7]] += end - start
        bounds = [total * reached // len(self.text) for reached in accumulate(lengths.values(), initial=0)]
        shares = zip(lengths, pairwise(bounds), strict=True)
        return tuple((month, end - start) for month, (start, end) in shares if end > start)

    def _own_date(self) -> str | None:
        return self._declared

    def _passages(self) -> Iterable[Passage]:
        """Those that may not have the page's date. Where two overlap, the inner or the later one wins."""
        return ()

    @cached_property
    def _periods(self) -> tuple[list[int], list[str | None]]:
        """The offsets at which the date changes, and the date from each."""
        starts, dates = [0], [self.published]
        for start, end, date in sorted(self._passages(), key=lambda passage: (passage.start, -passage.end)):
            if start < end:
                first, last = bisect_left(starts, start), bisect(starts, end)
                starts[first:last], dates[first:last] = (start, end), (date, dates[last - 1])
        return starts, dates
