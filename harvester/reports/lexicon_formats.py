"""The exports that a lexicon can take in: pairs as Verbaction or MorphyNet, words with their guessed tables."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import cast

from harvester.reports.corpus import read_settings
from harvester.reports.rows import Row
from morphology.formation.derivation import Lexeme, Process
from morphology.lexicon import writers
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category, Profile


def lexicon_lines(rows: Iterable[Row], format: str, db: Path, session: str | None) -> Iterator[str]:
    settings = read_settings(db, session)
    profile = settings.profile()
    if format == "morphynet":
        # The format has no way to write a conversion or a compound.
        return (_morphynet_line(row, profile) for row in rows if row["affix"] != "")
    lexicon = load_lexicon(profile, settings.lexicon)
    if format == "verbaction":
        # It only has pairs of the two categories that are sought.
        fitting = (
            row
            for row in rows
            if (_base_of(row, profile).category, row["pos"]) == (profile.base_category, profile.word_category)
        )
        return writers.verbaction_lines(((row["base"], row["lemma"]) for row in fitting), lexicon, profile)
    lexemes = ((row["lemma"], Category(row["pos"])) for row in rows)
    return writers.candidate_lines(lexemes, cast(writers.EntryFormat, format), lexicon, profile)


def lexicon_text(rows: Iterable[Row], format: str, db: Path, session: str | None) -> str:
    """For a side process, which sends its answer whole."""
    return "".join(lexicon_lines(rows, format, db, session))


def _base_of(row: Row, profile: Profile) -> Lexeme:
    """A base that a reviewer gave has no category of its own."""
    return Lexeme(row["base"], Category(row["base_pos"] or profile.base_category))


def _morphynet_line(row: Row, profile: Profile) -> str:
    is_wanted = row["suffix"] and row["process"] in (None, Process.SUFFIX)
    affix = f"-{row['suffix']}" if is_wanted else row["affix"] or ""
    return writers.morphynet_line(_base_of(row, profile), Lexeme(row["lemma"], Category(row["pos"])), affix)
