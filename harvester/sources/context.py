"""What the handlers of a running session share."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from harvester.fetch.fetcher import Fetcher
from harvester.scan.setup import ScanSetup
from harvester.settings.options import HarvestSettings
from harvester.sources.budget import Budget
from harvester.sources.outcome import Outcome
from harvester.sources.scanning import Scanners
from storage.tasks import Task

Handler = Callable[[Task], Awaitable[Outcome]]
"""Does one task. It ends otherwise by raising one of `harvester.errors`."""


@dataclass(frozen=True, slots=True)
class SessionContext:
    session_id: int
    settings: HarvestSettings
    setup: ScanSetup
    reader: Connection
    """Read-only. Changes go into an `Outcome`."""
    fetcher: Fetcher
    scans: Scanners
    budget: Budget
    checkpoint: Callable[[Task, Outcome, dict[str, Any]], Awaitable[None]]
    """Commit part of a long task, with the payload from which it would start again."""
    indexing: bool
    """Sources go to the embedded index instead of being scanned."""
    root: Path | None = None
    """When set, no file outside this folder is read, even through a link."""
    trusted: frozenset[str] = frozenset()
    """The hosts that the user named, which may be private."""
    cluster: Scanners | None = None

    @property
    def bulk(self) -> Scanners:
        """Where files and archives are scanned."""
        return self.cluster or self.scans

    def local_slots(self) -> int:
        return max(self.scans.slots(), self.bulk.slots())
