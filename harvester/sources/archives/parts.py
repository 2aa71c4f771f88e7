"""Scan an archive in parts, each of which can be committed. This runs in a scan process or on a cluster's worker."""

import time
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, BinaryIO

from harvester.errors import TaskError
from harvester.readers.archives.archive import Archive
from harvester.readers.archives.compression import DAMAGE
from harvester.readers.archives.formats import entries_of
from harvester.readers.page import Failure, Page
from harvester.scan.result import ScanResult

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

PAGES_A_PART = 64
HEARTBEAT = 1.0
"""Seconds after which a part goes out however small, so that skipping records does not look like a hang."""

Opener = Callable[[], AbstractContextManager[BinaryIO]]


@dataclass(slots=True)
class Part:
    cursor: int
    """Records dealt with, this part's included. Reading resumes by skipping that many."""
    readings: list[ScanResult] = field(default_factory=list)
    skipped: dict[str, int] = field(default_factory=dict)
    next_url: str = ""
    """The page that is about to be scanned, when looking for one that kills the process."""


def scan_parts(
    scanner: "Scanner", archive: Archive, opener: Opener, start: int, careful_until: int
) -> Generator[Part, None, None]:
    """Pages before the record `careful_until` are each announced, and given in a part of their own."""
    part, deadline = Part(start), time.monotonic() + HEARTBEAT
    try:
        with opener() as raw:
            for number, entry in enumerate(entries_of(raw, archive)):
                suspect = False
                if number >= start:
                    found = entry()
                    if isinstance(found, Page) and (suspect := number < careful_until):
                        part.next_url = found.url
                        yield part
                        part = Part(number)
                    _add(part, found, scanner)
                    part.cursor = number + 1
                if suspect or len(part.readings) >= PAGES_A_PART or time.monotonic() > deadline:
                    yield part
                    part, deadline = Part(part.cursor), time.monotonic() + HEARTBEAT
    except DAMAGE as error:
        raise TaskError("unreadable", getattr(error, "strerror", None) or str(error)) from None
    yield part


def _add(part: Part, found: Page | Failure | str, scanner: "Scanner") -> None:
    if isinstance(found, str):
        part.skipped[found] = part.skipped.get(found, 0) + 1
    else:
        part.readings.append(scanner.scan(found) if isinstance(found, Page) else ScanResult(failure=found))
