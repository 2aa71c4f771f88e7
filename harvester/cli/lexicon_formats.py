"""The exports that a lexicon can take in: pairs as Verbaction or MorphyNet, words with their guessed tables."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import cast

from harvester.reports.corpus import read_settings
from harvester.reports.rows import Row
from morphology.lexicon import writers
from morphology.lexicon.lexicon import load_lexicon


def lexicon_lines(rows: Iterable[Row], format: str, db: Path, session: str | None) -> Iterator[str]:
    settings = read_settings(db, session)
    profile = settings.profile()
    pairs = ((row["base"], row["word"]) for row in rows)
    if format == "morphynet":
        return writers.morphynet_lines(pairs, profile)
    lexicon = load_lexicon(profile, settings.lexicon)
    if format == "verbaction":
        return writers.verbaction_lines(pairs, lexicon, profile)
    return writers.candidate_lines((row["word"] for row in rows), cast(writers.EntryFormat, format), lexicon, profile)
