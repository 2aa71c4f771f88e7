"""`webaffix merge`: join databases that were harvested apart."""

import asyncio
import json
import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from aiosqlite import Connection

from harvester.judge import options
from harvester.runtime.checks import checked_judging
from harvester.runtime.judging import judge_in_transaction
from harvester.runtime.processes import ProcessPool
from harvester.settings.options import settings_from
from morphology.errors import InputError
from storage import schema
from storage.backup import back_up
from storage.database import check_exists, check_ours, reading, reading_mode, uri_of
from storage.lock import locked_database
from storage.merge import merge as merge_attached
from storage.verdicts import judging
from storage.verdicts.judging import Judging

log = logging.getLogger(__name__)

AT_ONCE = 10
"""SQLite attaches no more databases to a connection. Each such group is one transaction."""
_NAMED = 10


async def merge(path: Path, others: Sequence[Path], changes: Mapping[str, Any], *, jobs: int) -> None:
    """The others are only read. The judging options are this database's, or else the first's, with `changes`."""
    with TemporaryDirectory(prefix="webaffix-") as folder:
        sources = [await _source(path, other, Path(folder, f"{number}.db")) for number, other in enumerate(others)]
        languages = {
            stored.language: name
            for name, (_, stored) in zip(others, sources, strict=True)
            if stored and stored.language
        }
        if len(languages) > 1:
            held = " and ".join(f"{name} {language!r}" for language, name in languages.items())
            raise InputError(f"a database has one language, but these hold several: {held}")
        for start in range(0, len(sources), AT_ONCE):
            async with (
                locked_database(path) as database,
                ProcessPool(None, jobs) as processes,
                database.transaction() as db,
            ):
                conflicts = await _merge_group(db, sources[start : start + AT_ONCE], changes)
                await judge_in_transaction(db, processes)
            if conflicts:
                named = ", ".join(conflicts[:_NAMED]) + ("…" if conflicts[_NAMED:] else "")
                log.warning("The later decision stands where reviewers disagreed (%d): %s", len(conflicts), named)


async def _source(path: Path, other: Path, spare: Path) -> tuple[Path, Judging | None]:
    """A file of an earlier version is upgraded as a copy, since its owner may still run the earlier release."""
    check_exists(other)
    if await asyncio.to_thread(lambda: path.exists() and other.samefile(path)):
        raise InputError(f"{other} is the database to merge into: name the others, and this one with --db")
    if 0 < await check_ours(other) < schema.VERSION:
        await asyncio.to_thread(back_up, other, spare)
        other = spare
    async with reading(other) as db:
        return other, await judging.current(db)


async def _merge_group(
    db: Connection, group: Sequence[tuple[Path, Judging | None]], changes: Mapping[str, Any]
) -> list[str]:
    every = [stored for stored in (await judging.current(db), *(stored for _, stored in group)) if stored]
    for stored in every[1:]:
        await options.check_language(db, options.settings_of_judging(stored))
    conflicts = []
    for number, (other, _) in enumerate(group):
        mode = reading_mode(other).replace("mode=rw", "mode=ro")
        await db.execute(f"ATTACH ? AS other{number}", (uri_of(other, mode),))
        conflicts += await merge_attached(db, f"other{number}")
    if every:
        try:
            settings = checked_judging(
                settings_from(options.settings_of_judging(every[0]).model_dump() | dict(changes))
            )
        except InputError as error:
            raise InputError(f"{error}; nothing was merged: give `merge` the judging options to use here") from None
        # The latest suffix decides the categories of the words that have none, so the first database's go last.
        sought = [json.loads(stored.sought) for stored in every]
        foreign = {affix: value for one in sought[1:] for affix, value in one.items() if affix not in sought[0]}
        await options.save(db, settings, foreign | sought[0])
    return conflicts
