"""Run a session from the command line: signals, progress, and the closing summary."""

import asyncio
import gc
import logging
import shlex
import signal
from collections.abc import Coroutine, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import typer

from harvester.cli.progress import show_progress
from harvester.cli.summary import print_summary
from harvester.runtime import blocking
from harvester.runtime.checks import checked
from harvester.runtime.harvest import resume_harvest, run_harvest
from harvester.settings.config import Config
from harvester.settings.options import DEFAULT_DB
from storage.sessions import Session

log = logging.getLogger(__name__)


def start(config: Config) -> None:
    blocking.run(_until_stopped(config.db, run_harvest(config.db, checked(config.harvest()), show_progress)))


def resume(db: Path, name: str | None, changes: Mapping[str, Any], *, retry_failed: bool) -> None:
    blocking.run(
        _until_stopped(db, resume_harvest(db, name, changes, retry_failed=retry_failed, display=show_progress))
    )


async def _until_stopped(db: Path, work: Coroutine[Any, Any, Session | None]) -> None:
    # Modules live as long as the process, so the garbage collector is spared from walking them.
    gc.freeze()
    task = asyncio.create_task(work)

    def stop() -> None:
        # A second Ctrl-C must not cut the clean-up short.
        if not task.cancelling():
            task.cancel()

    for number in (signal.SIGINT, signal.SIGTERM):
        with suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stop)
    where = "" if db == DEFAULT_DB else f" --db {shlex.quote(str(db))}"
    try:
        session = await task
    except asyncio.CancelledError:
        log.info("Interrupted; nothing is lost. To resume, run the same command again, or: webaffix resume%s", where)
        raise typer.Exit(130) from None
    if session:
        await print_summary(db, session, where)
    else:
        log.info("Nothing to resume: all is done.")
