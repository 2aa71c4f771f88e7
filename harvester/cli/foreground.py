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

from harvester import blocking, job, request
from harvester.cli.options import DEFAULT_DB
from harvester.cli.progress import watch
from harvester.cli.summary import print_summary
from harvester.config import load_config
from storage.sessions import Session

log = logging.getLogger(__name__)


def start(options: dict[str, Any]) -> None:
    path = options.pop("config", None)
    config = load_config(path and Path(path), options)
    settings = request.checked(config.harvest())
    blocking.run(_until_stopped(config.db, job.start(config.db, settings, watch)))


def resume(db: Path, name: str | None, options: Mapping[str, Any], *, retry_failed: bool) -> None:
    config = load_config(None, options)
    changes = config.model_dump(include=config.model_fields_set & request.PACE)
    blocking.run(_until_stopped(db, job.resume(db, name, changes, retry_failed=retry_failed, watch=watch)))


async def _until_stopped(db: Path, work: Coroutine[Any, Any, Session | None]) -> None:
    # What was imported stays, so the collector need not walk it again and again, nor at exit.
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
