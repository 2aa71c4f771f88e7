"""A harvest as input for the offline modules."""

from dataclasses import dataclass
from pathlib import Path

from harvester import blocking
from storage import reports
from storage.database import reading


@dataclass(frozen=True, slots=True)
class Corpus:
    candidates: list[str]
    vocabulary: dict[str, int]
    """Each word of the harvested pages, with the number of pages that hold it."""
    pairs: list[tuple[str, str]]
    """(base, word)"""


def read_corpus(db: Path) -> Corpus:
    return blocking.run(_read(db))


async def _read(path: Path) -> Corpus:
    kept = reports.Selection()
    async with reading(path) as db:
        return Corpus(
            [row["word"] async for row in reports.candidates(db, kept)],
            {row["word"]: row["count"] async for row in reports.vocabulary(db, kept)},
            [(row["base"], row["word"]) async for row in reports.pairs(db, kept)],
        )
