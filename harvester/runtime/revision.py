"""Change a database's verdicts without fetching: `rejudge` and `forget`. Each is one transaction."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from harvester.errors import HarvestError
from harvester.judge import options
from harvester.runtime.checks import checked_judging
from harvester.runtime.judging import judge_in_transaction
from harvester.runtime.processes import ProcessPool
from harvester.settings.options import HarvestSettings, settings_from
from morphology.errors import InputError
from storage.facts import forget as facts
from storage.facts import pending
from storage.facts.forget import Origin
from storage.lock import locked_database
from storage.verdicts import judging


async def rejudge(path: Path, changes: Mapping[str, Any], *, reset: bool, jobs: int) -> HarvestSettings:
    """The options that `changes` leaves out stay as they were, or with `reset` go back to their defaults."""
    async with (
        locked_database(path, create=False) as database,
        ProcessPool(None, jobs) as processes,
        database.transaction() as db,
    ):
        if (stored := await judging.current(db)) is None:
            raise InputError(f"{path} has no word to judge: run `webaffix harvest` first")
        before = options.settings_of_judging(stored).model_dump(
            exclude=set(options.JUDGING_OPTIONS) - {"lang"} if reset else None
        )
        settings = checked_judging(settings_from(before | dict(changes)))
        await options.check_language(db, settings)
        await options.save(db, settings, json.loads(stored.sought))
        await pending.mark_all(db)
        await judge_in_transaction(db, processes)
    return settings


async def forget(path: Path, origin: Origin, *, jobs: int) -> int:
    """Returns how many pages were forgotten."""
    async with locked_database(path, create=False) as database:
        async with ProcessPool(None, jobs) as processes, database.transaction() as db:
            if pages := await facts.count_pages(db, origin):
                await facts.forget(db, origin)
                try:
                    await judge_in_transaction(db, processes)
                except InputError as error:
                    raise InputError(
                        f"{error}; nothing was forgotten: mend the options with `webaffix rejudge`"
                    ) from None
        # Even with no page left to forget, since an earlier try may have been cut short before this step.
        if not await database.scrub():
            raise HarvestError(f"another program is reading {path}, so old text may remain: run this again after it")
    return pages
