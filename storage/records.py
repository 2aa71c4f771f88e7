"""What a scan finds, in the shape in which it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Occurrence:
    """One use of an unknown word."""

    word: str
    suffix: str
    form: str
    context: str
    start: int
    """Where `form` begins in `context`."""
    fingerprint: int
    """A signed 64-bit hash of the sentence and the place in it: copies of a sentence count once."""
    reason: str = ""
    """The context filter that rejected it, or nothing."""
    cues: tuple[str, ...] = ()
    """Named signs for and against the word, such as a determiner on its left."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """What the word filters and the base predictor say of a word, whatever the page."""

    word: str
    reason: str
    detail: str
    features: Mapping[str, float]
    bases: tuple[tuple[str, float], ...]
    """Predicted lemmas with their scores, best first."""


@dataclass(frozen=True, slots=True)
class Evidence:
    """A word and a form of its base on one page."""

    word: str
    base: str
    base_form: str
    word_context: str
    base_context: str
    fingerprint: int
    """A signed 64-bit hash of the two sentences."""
    distance: int
    """Characters between the two forms."""
    cues: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Findings:
    """All that one page gave. Dates are ISO 8601 in UTC, such as `2026-03-01T08:00:00Z`."""

    url: str
    site: str
    digest: int
    """A signed 64-bit hash of the text: the vocabulary of a mirrored page counts once."""
    fetched_at: str
    published: str | None = None
    occurrences: tuple[Occurrence, ...] = ()
    verdicts: tuple[Verdict, ...] = ()
    """One for each word that has an occurrence without a reason."""
    evidence: tuple[Evidence, ...] = ()
    vocabulary: str = ""
    """The page's distinct lower-case words, between spaces: one string is cheap to send between processes."""


@dataclass(frozen=True, slots=True)
class Document:
    """A page for the embedded index, kept whole so that scanning it later equals scanning its source."""

    url: str
    site: str
    digest: int
    fetched_at: str
    published: str | None
    content_type: str
    packed_body: bytes
    """The page's bytes, compressed with zlib."""
    text: str
    """Its readable text in NFC, a block a line."""


@dataclass(frozen=True, slots=True)
class PairTally:
    base: str
    pages: int
    forms: int
    """Distinct forms of the base that were seen."""
    distance: int
    """The shortest one seen."""
    cues: Mapping[str, int]


@dataclass(frozen=True, slots=True)
class Tally:
    """All that is stored about a word, summed over pages and sessions."""

    word: str
    suffix: str
    verdict: Verdict | None
    """None when every occurrence was rejected."""
    occurrences: int
    """Those that no filter rejected; `pages`, `sites` and `cues` count the same ones."""
    pages: int
    sites: int
    cues: Mapping[str, int]
    rejected: Mapping[str, int]
    """The other occurrences, by reason."""
    pairs: tuple[PairTally, ...]


@dataclass(frozen=True, slots=True)
class Rating:
    """The judgement of a tally."""

    score: float
    reason: str
    """Why the word is out whatever `--min-score` is, or nothing."""
    doubt: str
    """The reason to give if its score falls under `--min-score`."""
    detail: str
    contributions: Mapping[str, float]
    """What each named feature added to the score, in log-odds."""
    pairs: Mapping[str, float]
    """The score of each base that has evidence."""
