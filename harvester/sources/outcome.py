"""What a task leaves behind. It is committed in one transaction with the task's own mark."""

from collections import Counter
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field

from aiosqlite import Connection

from harvester.readers.page import Failure
from harvester.scan.result import ScanResult
from storage.facts.batch import Batch
from storage.facts.records import Findings
from storage.index import IndexedPage
from storage.sources import Kind
from storage.tasks import Task

UNREAD = "unread:"

Write = Callable[[Connection], Awaitable[None]]


@dataclass(slots=True)
class Outcome:
    findings: list[Findings] = field(default_factory=list)
    batches: list[Batch] = field(default_factory=list)
    """Findings that a cluster's worker has added up."""
    documents: list[IndexedPage] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    spawned: list[Task] = field(default_factory=list)
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    writes: list[Write] = field(default_factory=list)
    """Further calls to `storage` for the same transaction."""
    proof_of_life: Kind = Kind.UNREAD
    """What the task showed its source to be, if it is a URL."""

    def count(self, name: str, amount: int = 1, *, suffix: str = "") -> None:
        """Add to one of the session's counters, which `status` shows."""
        self.counts[name, suffix] += amount

    def skip(self, reason: str, amount: int = 1) -> None:
        """A file's extension may follow the reason, after a space. It is counted too, to say what was left out."""
        reason, _, extension = reason.partition(" ")
        self.count(f"skipped:{reason}", amount)
        if extension:
            self.count(f"{UNREAD}{extension}", amount)

    def add(self, reading: ScanResult) -> None:
        if reading.findings:
            self.findings.append(reading.findings)
            self.count("pages")
        if reading.document:
            self.documents.append(reading.document)
            self.count("indexed")
        for kind, amount in reading.dropped:
            self.count(f"dropped:{kind}", amount)
        if reading.failure:
            self.failures.append(reading.failure)
