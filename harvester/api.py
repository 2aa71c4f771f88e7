"""The main job as a Python call."""

import asyncio
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from harvester import blocking, job, request
from harvester.results import Results
from harvester.settings import HarvestSettings, settings_from


def harvest(*sources: str | PathLike[str], db: str | PathLike[str] = "webaffix.db", **options: Any) -> Results:
    """Do what `webaffix harvest` does. Options are named as on the command line: `max_pages=100`, `suffix="age"`."""
    blocking.run(job.start(Path(db), _checked(sources, options)))
    return Results(db)


async def harvest_async(
    *sources: str | PathLike[str], db: str | PathLike[str] = "webaffix.db", **options: Any
) -> Results:
    """The same, for a program that has its own event loop. Cancel it at any moment: calling it again resumes."""
    await job.start(Path(db), await asyncio.to_thread(_checked, sources, options))
    return Results(db)


def _checked(sources: tuple[str | PathLike[str], ...], options: dict[str, Any]) -> HarvestSettings:
    return request.checked(settings_from({"sources": [fspath(source) for source in sources], **options}))
