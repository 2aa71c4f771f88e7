"""What the parts of a running session share."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from harvester.budget import Budget
from harvester.fetch.fetcher import Fetcher
from harvester.outcome import Outcome
from harvester.scan.processes import ScanProcesses
from harvester.scan.setup import ScanSetup
from harvester.settings import HarvestSettings
from storage.tasks import Task

Handler = Callable[[Task], Awaitable[Outcome]]
"""Does one task. It ends otherwise by raising one of `harvester.errors`."""


@dataclass(frozen=True, slots=True)
class Run:
    session_id: int
    settings: HarvestSettings
    setup: ScanSetup
    reader: Connection
    """Read-only. Changes go into an `Outcome`."""
    fetcher: Fetcher
    scans: ScanProcesses
    budget: Budget
    checkpoint: Callable[[Task, Outcome, dict[str, Any]], Awaitable[None]]
    """Commit part of a long task, with the payload from which it would start again."""
    indexing: bool
    """Sources go to the embedded index instead of being scanned."""
    root: Path | None = None
    """When set, no file outside this folder is read, even through a link."""
