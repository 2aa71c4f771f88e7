"""The exports that a lexicon can take in: pairs as Verbaction or MorphyNet, words with their guessed tables."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import cast

from harvester import blocking
from harvester.request import settings_of
from harvester.rows import Row
from harvester.settings import HarvestSettings
from morphology import writers
from morphology.lexicon import load_lexicon
from storage import sessions
from storage.database import reading


def lexicon_lines(rows: Iterable[Row], format: str, db: Path, session: str | None) -> Iterator[str]:
    """The language and the lexicon are those of the session, by default the latest."""
    settings = blocking.run(_settings(db, session))
    profile = settings.profile()
    pairs = ((row["base"], row["word"]) for row in rows)
    if format == "morphynet":
        return writers.morphynet_lines(pairs, profile)
    lexicon = load_lexicon(profile, settings.lexicon)
    if format == "verbaction":
        return writers.verbaction_lines(pairs, lexicon, profile)
    return writers.candidate_lines((row["word"] for row in rows), cast(writers.EntryFormat, format), lexicon, profile)


async def _settings(path: Path, name: str | None) -> HarvestSettings:
    async with reading(path) as db:
        chosen = (settings_of(one) for one in await sessions.newest_first(db) if name in (None, one.name))
        return next((settings for settings in chosen if not settings.index_only), HarvestSettings())
