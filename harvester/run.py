"""What the parts of a running session share."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aiosqlite import Connection

from harvester.budget import Budget
from harvester.fetch.fetcher import Fetcher
from harvester.outcome import Outcome
from harvester.scan.processes import ScanProcesses
from harvester.scan.setup import ScanSetup
from harvester.settings import HarvestSettings
from storage.tasks import Task

if TYPE_CHECKING:
    from harvester.cluster.coordinator import Cluster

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
    trusted: frozenset[str] = frozenset()
    """The hosts that the user named, which may be private."""
    cluster: "Cluster | None" = None

    @property
    def bulk(self) -> "Cluster | ScanProcesses":
        """Where files and archives are scanned."""
        return self.cluster or self.scans

    def local_slots(self) -> int:
        """Two jobs a process, so that none waits for the event loop."""
        return max(2 * self.settings.jobs, self.cluster.slots() if self.cluster else 0)
