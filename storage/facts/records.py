"""What the scan of a page finds. Dates are ISO 8601 in UTC, such as `2026-03-01T08:00:00Z`."""

from dataclasses import dataclass
from typing import NamedTuple

OBSERVER = 1
"""Raise it when the context filters change what they see, so that reading a page again corrects its signs."""


class Observation(NamedTuple):
    """One place where an unknown form stands."""

    form: str
    """In lower case."""
    fingerprint: int
    """A signed 64-bit hash of the sentence and the place in it: copies of a sentence count once."""
    signs: int
    """What the context filters saw."""
    written: str
    sentence: str
    start: int
    """Where the form begins in the sentence."""
    published: str | None
    lookalikes: str = ""
    """The page's words that are a slip or two away from it, between spaces."""


class Cooccurrence(NamedTuple):
    """An unknown form, and a word nearby that may be a form of its base."""

    form: str
    relative: str
    against_form: int
    """The objections of the context filters."""
    against_relative: int
    distance: int
    """In characters."""
    fingerprint: int
    """A signed 64-bit hash of the two sentences."""
    sentence: str
    relative_sentence: str


class Vocabulary(NamedTuple):
    words: str
    """The distinct ones, between spaces: one string is cheap to send between processes."""
    counts: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Findings:
    """All that one page gave."""

    url: str
    site: str
    digest: int
    """A signed 64-bit hash of the text: the vocabulary of a mirrored page counts once."""
    fetched_at: str
    published: str | None = None
    observations: tuple[Observation, ...] = ()
    cooccurrences: tuple[Cooccurrence, ...] = ()
    tokens: tuple[tuple[str, int], ...] = (("", 0),)
    """How many tokens of prose it has for each month of publication; the month is empty for undated text."""
    vocabulary: Vocabulary | None = None
