"""What can be exported, and the columns of each table."""

from collections.abc import AsyncIterator
from contextlib import aclosing
from enum import StrEnum

from aiosqlite import Connection

from harvester.reports.rows import Row
from morphology.errors import InputError
from storage import reports
from storage.quotations import quotations
from storage.selection import Selection

BOM = "\ufeff"
"""Without it, a spreadsheet takes a file for the system's code page, and garbles its accents."""


class Table(StrEnum):
    CANDIDATES = "candidates"
    PAIRS = "pairs"
    EVIDENCE = "evidence"
    REJECTIONS = "rejections"
    WORDS = "words"


class ExportFormat(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    TSV = "tsv"
    VERBACTION = "verbaction"
    MORPHYNET = "morphynet"
    DELA = "dela"
    LEFFF = "lefff"
    UNIMORPH = "unimorph"


LEXICON_FORMATS = {
    **dict.fromkeys([ExportFormat.VERBACTION, ExportFormat.MORPHYNET], Table.PAIRS),
    **dict.fromkeys([ExportFormat.DELA, ExportFormat.LEFFF, ExportFormat.UNIMORPH], Table.CANDIDATES),
}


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
_DETAILS = ("sentence", "source", "date", "decision", "reviewer", "decided_at", "note")
_BATCH = 250
_REPORTS = {
    Table.CANDIDATES: reports.candidates,
    Table.PAIRS: reports.pairs,
    Table.EVIDENCE: reports.evidence,
    Table.REJECTIONS: reports.rejections,
    Table.WORDS: reports.vocabulary,
}


def check_format(table: Table, format: ExportFormat) -> None:
    if (fitting := LEXICON_FORMATS.get(format, table)) is not table:
        raise InputError(f"--format {format} is for `export {fitting}`")


def columns_of(table: Table, *, details: bool) -> tuple[str, ...]:
    if not details or table is Table.WORDS:
        return COLUMNS[table]
    return (*COLUMNS[table], *(("lemma",) if table in (Table.CANDIDATES, Table.PAIRS) else ()), *_DETAILS)


async def exported(db: Connection, table: Table, selection: Selection, *, details: bool = False) -> reports.Rows:
    """With `details`, each row also has a sentence, its address and date, and the reviewers' decision."""
    async with aclosing(_REPORTS[table](db, selection)) as rows:
        if not details or table is Table.WORDS:
            async for row in rows:
                yield row
            return
        async for batch in batches(rows):
            items = [(row["word"], row["base"] if table is Table.PAIRS else "") for row in batch]
            for one, quoted in zip(batch, await quotations(db, items), strict=True):
                yield {**one, **_details({**quoted, **one} if table is Table.EVIDENCE else quoted, one)}


def _details(quoted: Row, row: Row) -> Row:
    reviewed = row if "review" in row else quoted
    decision = ": ".join(filter(None, [reviewed["review"], reviewed["review_reason"]]))
    sentence = quoted["word_context"], quoted["url"], (quoted["published"] or "")[:10] or None
    values = (*sentence, decision, quoted["reviewer"], quoted["decided_at"], quoted["note"] or "")
    return dict(zip(_DETAILS, values, strict=True))


async def batches(rows: reports.Rows) -> AsyncIterator[list[Row]]:
    """The last may be empty."""
    batch: list[Row] = []
    async for row in rows:
        batch.append(row)
        if len(batch) == _BATCH:
            yield batch
            batch = []
    yield batch
