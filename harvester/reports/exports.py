"""What can be exported, and the columns of each table."""

from enum import StrEnum

from storage import reports


class Table(StrEnum):
    CANDIDATES = "candidates"
    PAIRS = "pairs"
    EVIDENCE = "evidence"
    REJECTIONS = "rejections"
    WORDS = "words"


# New columns go last, so that a script which counts them keeps working.
_LEXEME = ("pos", "process", "affix", "base", "novelty", "forms", "last_seen", "dated")
COLUMNS = {
    Table.CANDIDATES: (
        "word",
        "suffix",
        "score",
        "occurrences",
        "pages",
        "sites",
        "first_seen",
        "context",
        "url",
        *_LEXEME,
    ),
    Table.PAIRS: ("word", "base", "score", "pages", "review"),
    Table.EVIDENCE: ("word", "base", "base_form", "url", "word_context", "base_context", "fetched_at"),
    Table.REJECTIONS: ("word", "reason", "occurrences", "context"),
    Table.WORDS: ("word", "count"),
}
REPORTS = {
    Table.CANDIDATES: reports.candidates,
    Table.PAIRS: reports.pairs,
    Table.EVIDENCE: reports.evidence,
    Table.REJECTIONS: reports.rejections,
    Table.WORDS: reports.vocabulary,
}
