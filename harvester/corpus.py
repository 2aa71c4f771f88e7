"""A harvest as input for the offline modules."""

from dataclasses import dataclass
from pathlib import Path

from harvester import blocking
from harvester.request import settings_of
from harvester.settings import HarvestSettings
from storage import reports, sessions
from storage.database import reading


@dataclass(frozen=True, slots=True)
class Corpus:
    candidates: list[str]
    vocabulary: dict[str, int]
    """Each word of the harvested pages, with the number of pages that hold it."""
    pairs: list[tuple[str, str]]
    """(base, word)"""


def read_settings(db: Path, session: str | None = None) -> HarvestSettings:
    """The language, the categories and the lexicon are those of a session, by default the latest."""
    return blocking.run(_settings(db, session))


def read_corpus(db: Path) -> Corpus:
    return blocking.run(_read(db))


async def _settings(path: Path, name: str | None) -> HarvestSettings:
    async with reading(path) as db:
        chosen = (settings_of(one) for one in await sessions.newest_first(db) if name in (None, one.name))
        return next((settings for settings in chosen if not settings.index_only), HarvestSettings())


async def _read(path: Path) -> Corpus:
    kept = reports.Selection()
    async with reading(path) as db:
        return Corpus(
            [row["word"] async for row in reports.candidates(db, kept)],
            {row["word"]: row["count"] async for row in reports.vocabulary(db, kept)},
            [(row["base"], row["word"]) async for row in reports.pairs(db, kept)],
        )
