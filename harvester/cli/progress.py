"""A running session's progress: a live bar with an ETA on a terminal, plain lines elsewhere."""

import asyncio
import logging
import sys
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from typing import Any

from aiosqlite import Connection

from harvester.reports.status import session_status
from storage import sessions
from storage.database import Database
from storage.sessions import Session

log = logging.getLogger(__name__)

Show = Callable[[dict[str, Any]], None]


@asynccontextmanager
async def show_progress(database: Database, session: Session) -> AsyncIterator[None]:
    live = sys.stderr.isatty()
    async with database.reading() as db:
        with _bar() if live else _lines() as show:
            polling = asyncio.create_task(_poll(db, session.id, show, 0.25 if live else 10))
            try:
                yield
            finally:
                polling.cancel()
                await asyncio.wait([polling])


async def _poll(db: Connection, session_id: int, show: Show, period: float) -> None:
    # A closed terminal must not end a harvest.
    with suppress(OSError):
        while True:
            await asyncio.sleep(period)
            show(await session_status(db, await sessions.get(db, session_id)))


def _counts(state: dict[str, Any]) -> str:
    named = {"pages scanned": state["pages"], "indexed": state["indexed"], "failed": state["failures"]}
    return ", ".join(f"{count:,} {name}" for name, count in named.items() if count) or "no page yet"


@contextmanager
def _lines() -> Iterator[Show]:
    yield lambda state: log.info("%s: %s; %s tasks left", state["stage"], _counts(state), f"{state['tasks_left']:,}")


@contextmanager
def _bar() -> Iterator[Show]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TimeRemainingColumn

    columns = (SpinnerColumn(), "{task.description}", BarColumn(24), TaskProgressColumn(), "ETA", TimeRemainingColumn())
    with Progress(*columns, "{task.fields[counts]}", console=Console(stderr=True), transient=True) as progress:
        bar = progress.add_task("starting", total=None, counts="")
        yield lambda state: progress.update(
            bar,
            description=state["stage"] or "finishing",
            total=state["tasks"] or None,
            completed=state["tasks"] - state["tasks_left"],
            counts=_counts(state),
        )
