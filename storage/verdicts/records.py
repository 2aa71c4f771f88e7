"""What the judge says of a word, in the shape in which it is stored."""

from typing import NamedTuple


class Occurrence(NamedTuple):
    word: str
    reason: str
    """The context filter that rejects it, or nothing."""
    fingerprint: int
    page_id: int
    seen_at: str
    dated: bool
    """False if `seen_at` is only when the page was fetched."""
    cues: str
    form: str | None
    """As it is written, unless that is the word itself."""
    start: int
    sentence_id: int | None
    """None if it is not among those that are quoted."""


class Evidence(NamedTuple):
    word: str
    base: str
    fingerprint: int
    page_id: int
    fetched_at: str
    distance: int
    base_form: str
    sentence_id: int | None
    base_sentence_id: int | None


class Pair(NamedTuple):
    word: str
    base: str
    score: float
    pages: int


class Word(NamedTuple):
    """A row of `words`, less the review."""

    word: str
    suffix: str
    pos: str
    forms: str
    """JSON: those that are attested."""
    process: str
    """prefix, suffix, conversion or compound; empty if no formation was found."""
    affix: str
    """Such as `-age` or `anti-`."""
    base_lemma: str
    novelty: str
    """established, recorded or unrecorded."""
    score: float
    reason: str
    """Why the word is out whatever `--min-score` is, or nothing."""
    doubt: str
    """The reason to give if its score falls under `--min-score`."""
    detail: str
    contributions: str
    """JSON: what each feature added to the score, in log-odds."""
    verdict: str
    """JSON: its `features`, and its predicted `bases` with their scores."""
    occurrences: int
    """Those that no filter rejects; `pages` and `sites` count the same ones."""
    rejected: int
    pages: int
    sites: int
    first_seen: str
    last_seen: str
    dated: bool


class Verdict(NamedTuple):
    word: Word
    forms: tuple[str, ...]
    quoted: tuple[int, int | None]
    """The page and the sentence that exports quote."""
    sites: tuple[str, ...]
    """Every site that has it, even in a copy of a sentence that is credited to another."""
    occurrences: tuple[Occurrence, ...]
    pairs: tuple[Pair, ...]
    evidence: tuple[Evidence, ...]
