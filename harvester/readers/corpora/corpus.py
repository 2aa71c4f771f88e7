"""The interface of the readers: a corpus to read, and the entries that a reader gives for it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import BinaryIO, TypeAlias

from harvester.readers.page import Failure, Page
from morphology.profile import Profile

DEFAULT_TEXT_FIELD = "text"
"""It leaves the choice to the reader."""


@dataclass(frozen=True, slots=True)
class Corpus:
    url: str
    """`file:`, `http:` or `https:`."""
    site: str
    """The site of the pages that name none."""
    profile: Profile
    max_bytes: int
    index: bool = False
    text_field: str = DEFAULT_TEXT_FIELD
    date_field: str | None = None
    depth: int = 0
    """How many ZIP or tar files it is inside."""

    @property
    def languages(self) -> frozenset[str]:
        """The wanted language, in two letters and in three."""
        return frozenset({self.profile.language, self.profile.iso_639_3})

    def is_foreign(self, label: str) -> bool:
        code = label.strip().lower().replace("_", "-").partition("-")[0]
        # Libraries have three-letter codes of their own, such as `fre`, and Twitter's begin with q.
        is_doubtful = code in ("und", "mul", "unk") or code[:2] == self.profile.language or code.startswith("q")
        return len(code) in (2, 3) and code.isalpha() and code not in self.languages and not is_doubtful


@dataclass(frozen=True, slots=True)
class Notice:
    """Something to tell the user. It is not a record, so a cursor does not count it."""

    text: str
    is_warning: bool = False


BUSY = Notice("")
"""Given during long work that yields no entry, so that it does not look like a hang."""

Found: TypeAlias = Page | Failure | str
"""A page, a failure, or the reason for which a record is skipped."""

Entry: TypeAlias = Callable[[], "Found | Entries"]
"""A record, not decoded yet. One that holds several pages, as a file in a ZIP may, gives entries in turn.

It must be called, if at all, before the next one is asked for.
"""

Entries: TypeAlias = Iterator[Entry | Notice]

Reader: TypeAlias = Callable[[BinaryIO, Corpus], Entries]
"""Gives the same entries each time, since reading resumes by skipping some. It raises `Refusal` if it cannot go on."""


def given(found: Found) -> Entry:
    return lambda: found
