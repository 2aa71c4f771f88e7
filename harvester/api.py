"""The main job as a Python call."""

import asyncio
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from harvester.results import Results
from harvester.runtime import blocking
from harvester.runtime.checks import checked
from harvester.runtime.harvest import run_harvest
from harvester.settings.options import DEFAULT_DB, HarvestSettings, settings_from


def harvest(*sources: str | PathLike[str], db: str | PathLike[str] = DEFAULT_DB, **options: Any) -> Results:
    """Do what `webaffix harvest` does. Options are named as on the command line: `max_pages=100`, `suffix="age"`."""
    blocking.run(run_harvest(Path(db), _checked(sources, options)))
    return Results(db)


async def harvest_async(*sources: str | PathLike[str], db: str | PathLike[str] = DEFAULT_DB, **options: Any) -> Results:
    """The same, for a program that has its own event loop. Cancel it at any moment: calling it again resumes."""
    await run_harvest(Path(db), await asyncio.to_thread(_checked, sources, options))
    return Results(db)


def _checked(sources: tuple[str | PathLike[str], ...], options: dict[str, Any]) -> HarvestSettings:
    return checked(settings_from({"sources": [fspath(source) for source in sources], **options}))
