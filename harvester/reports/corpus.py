"""A harvest as input for the offline modules."""

import asyncio
from dataclasses import dataclass
from pathlib import Path

from harvester.judge.options import JUDGING_OPTIONS, settings_of_judging
from harvester.settings.options import HarvestSettings
from harvester.settings.stored import settings_of
from storage import reports, sessions
from storage.database import reading
from storage.selection import Selection
from storage.verdicts import judging


@dataclass(frozen=True, slots=True)
class Corpus:
    candidates: list[str]
    vocabulary: dict[str, int]
    """Each word of the harvested pages, with the number of pages that hold it."""
    pairs: list[tuple[str, str]]
    """(base, word)"""


def read_settings(db: Path, session: str | None = None) -> HarvestSettings:
    """The present judging options, with what a session sought: by default, the latest."""
    return asyncio.run(_settings(db, session))


def read_corpus(db: Path) -> Corpus:
    return asyncio.run(_read(db))


async def _settings(path: Path, name: str | None) -> HarvestSettings:
    async with reading(path) as db:
        stored, session = await judging.current(db), await sessions.named(db, name) if name else None
    present = settings_of_judging(stored) if stored else HarvestSettings()
    if session is None:
        return present
    sought = settings_of(session)
    # A file from version 4 may hold a session in another language.
    same_language = sought.lang == present.lang
    return (
        sought.model_copy(update={key: getattr(present, key) for key in JUDGING_OPTIONS}) if same_language else sought
    )


async def _read(path: Path) -> Corpus:
    kept = Selection()
    async with reading(path) as db:
        return Corpus(
            [row["word"] async for row in reports.candidates(db, kept)],
            {row["word"]: row["count"] async for row in reports.vocabulary(db, kept)},
            [(row["base"], row["word"]) async for row in reports.pairs(db, kept)],
        )
