"""The options that a database's words are judged by: those of its latest harvest or `rejudge`."""

import json
from collections.abc import Mapping
from contextlib import suppress
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from harvester.settings.declaration import Role
from harvester.settings.options import HarvestSettings, names_with, settings_from
from harvester.settings.targets import Targets
from morphology.cache import digest
from morphology.errors import InputError
from storage import lookups
from storage.facts import pending
from storage.verdicts import judging
from storage.verdicts.judging import Judging

JUDGING_OPTIONS = ("lang", *names_with(Role.JUDGING))
RULES = 2
"""Raise it when the same facts and options would get other verdicts, so that stored words are judged again."""
_EVERYTHING = "*"


def settings_of_judging(stored: Judging, suffix: str = "") -> HarvestSettings:
    """With the categories under which a suffix was sought, and every suffix that shares them."""
    entries, targets = json.loads(stored.sought), stored_targets(stored)
    categories = entries.get(f"-{suffix}", entries[f"-{targets.suffixes[-1]}"] if targets.suffixes else "")
    return settings_from(
        json.loads(stored.options)
        | {"suffix": sorted(one for one in targets.suffixes if entries[f"-{one}"] == categories)}
        | {"categories": categories or None, "prefix": targets.prefixes}
        | ({"words": "derived"} if targets.everything else {})
    )


def stored_targets(stored: Judging) -> Targets:
    """What the harvests of a database have sought between them."""
    affixes = json.loads(stored.sought)
    suffixes = tuple(affix[1:] for affix in affixes if affix.startswith("-"))
    return Targets(suffixes, tuple(affix[:-1] for affix in affixes if affix.endswith("-")), _EVERYTHING in affixes)


async def check_language(db: Connection, settings: HarvestSettings) -> None:
    stored, wanted = await judging.current(db), settings.profile().language
    if stored is None or not await judging.has_pages(db):
        return
    lang, language = json.loads(stored.options)["lang"], stored.language
    with suppress(InputError):
        language = language or settings_from({"lang": lang}).profile().language
    if language and language != wanted:
        raise InputError(
            f"this database holds words in {language!r}, and a database has one language: "
            f"use another --db for {wanted!r}, or add --lang {lang}"
        )


async def adopt(db: Connection, settings: HarvestSettings) -> None:
    """A harvest begins: its judging options replace the stored ones, and what it seeks is added."""
    await check_language(db, settings)
    stored = await judging.current(db)
    earlier = json.loads(stored.sought) if stored and await judging.has_pages(db) else {}
    new = _entries_of(settings)
    await save(db, settings, {affix: earlier[affix] for affix in earlier if affix not in new} | new)


async def adopt_targets(db: Connection, settings: HarvestSettings) -> None:
    """A session carries on: later options stay, but a file from version 4 may not know all that the session seeks."""
    if (stored := await judging.current(db)) is None:
        return await adopt(db, settings)
    await check_language(db, settings)
    earlier = json.loads(stored.sought)
    if _entries_of(settings).keys() - earlier.keys():
        await save(db, settings_of_judging(stored), _entries_of(settings) | earlier)
    return None


async def save(db: Connection, settings: HarvestSettings, sought: Mapping[str, Any]) -> None:
    """If any verdict may change, every form becomes pending."""
    options = settings.model_dump_json(include=set(JUDGING_OPTIONS))
    accepted = json.dumps(await lookups.accepted_pairs(db))
    files = (Path(settings.lang), *chain(*settings.lists().values()))
    signature = digest(RULES, version("webaffix"), options, sorted(sought.items()), accepted, *map(_state_of, files))
    stored = await judging.current(db)
    await judging.save(db, Judging(settings.profile().language, options, json.dumps(sought), accepted, signature))
    if stored is None or stored.signature != signature:
        await pending.mark_all(db)


def _entries_of(settings: HarvestSettings) -> dict[str, str]:
    """Each suffix with its categories, then the prefixes."""
    targets = settings.targets()
    entries = {f"-{suffix}": ":".join(settings.categories or ()) for suffix in targets.suffixes}
    return (
        entries | {f"{prefix}-": "" for prefix in targets.prefixes} | ({_EVERYTHING: ""} if targets.everything else {})
    )


def _state_of(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if path.is_absolute() and path.exists() else None
