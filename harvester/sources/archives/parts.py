"""Scan an archive in parts, each of which can be committed. This runs in a scan process or on a cluster's worker."""

import time
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from harvester.errors import TaskError
from harvester.readers.corpora.compression import DAMAGE
from harvester.readers.corpora.corpus import BUSY, Corpus, Entries, Found, Notice
from harvester.readers.corpora.formats import entries_of
from harvester.readers.page import Page
from harvester.readers.refusal import Refusal
from harvester.scan.result import ScanResult
from storage.facts.batch import Batch, summed_batch_of

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

PAGES_A_PART = 64
HEARTBEAT = 1.0
"""Seconds after which a part goes out however small, so that skipping records does not look like a hang."""

Opener = Callable[[], AbstractContextManager[BinaryIO]]


class Cursor(NamedTuple):
    """Reading resumes by skipping that much."""

    records: int = 0
    within: int = 0
    """Entries of the next record, if it holds several, as a file in a ZIP may."""


class Suspect(NamedTuple):
    """What is about to be read or scanned, when looking for what kills the process."""

    url: str
    end: Cursor


@dataclass(slots=True)
class Part:
    cursor: Cursor
    """What has been dealt with, this part included."""
    readings: list[ScanResult] = field(default_factory=list)
    skipped: dict[str, int] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    suspect: Suspect | None = None
    batch: Batch | None = None
    """The findings of further pages."""


def added_up(parts: Sequence[Part]) -> Part:
    """As one part, whose cost to the writer grows with its distinct findings and hardly with its pages."""
    whole, findings = Part(parts[-1].cursor, suspect=parts[-1].suspect), []
    for part in parts:
        whole.notices += part.notices
        whole.skipped = Counter(whole.skipped) + Counter(part.skipped)
        for reading in part.readings:
            if reading.findings and not any(amount for _, amount in reading.dropped):
                findings.append(reading.findings)
            else:
                whole.readings.append(reading)
    whole.batch = summed_batch_of(findings) if findings else None
    return whole


def scan_parts(
    scanner: "Scanner", corpus: Corpus, opener: Opener, start: Cursor, careful: int
) -> Generator[Part, None, None]:
    """The first `careful` pages are each announced, as are their records, and given in a part of their own."""
    part, deadline, record = Part(start), time.monotonic() + HEARTBEAT, None
    try:
        with opener() as raw:
            for found, end in _steps(entries_of(raw, corpus), start):
                if found is None:
                    record = Suspect(f"{corpus.url}#record={end.records}", end) if careful else None
                is_suspect = careful > 0 and (found is None or isinstance(found, Page))
                if is_suspect:
                    part.suspect = Suspect(found.url, end) if isinstance(found, Page) else record
                    yield part
                    part = Part(part.cursor)
                if found is None:
                    continue
                _add(part, found, scanner)
                part.cursor, careful = max(part.cursor, end), careful - is_suspect
                if is_suspect or len(part.readings) >= PAGES_A_PART or time.monotonic() > deadline:
                    part.suspect = record
                    yield part
                    part, deadline = Part(part.cursor), time.monotonic() + HEARTBEAT
    except Refusal as refusal:
        raise TaskError(refusal.reason, refusal.detail) from None
    except DAMAGE as error:
        raise TaskError("unreadable", getattr(error, "strerror", None) or str(error)) from None
    yield part


def _steps(entries: Entries, start: Cursor) -> Iterator[tuple[Found | Notice | None, Cursor]]:
    """What stands after `start`, each with the cursor that follows it. None comes before a record is decoded."""
    number = 0
    for entry in entries:
        if isinstance(entry, Notice):
            yield entry, start
            continue
        if number >= start.records:
            yield None, Cursor(number + 1)
        found = entry() if number >= start.records else BUSY
        if isinstance(found, Iterator):
            within = 0
            for inner in _flattened(found):
                within += not isinstance(inner, Notice)
                yield (
                    inner if isinstance(inner, Notice) or Cursor(number, within) > start else BUSY,
                    Cursor(number, within),
                )
            found = BUSY
        number += 1
        yield found, Cursor(number)


def _flattened(entries: Entries) -> Iterator[Found | Notice]:
    for entry in entries:
        found = entry if isinstance(entry, Notice) else entry()
        if isinstance(found, Iterator):
            yield from _flattened(found)
        else:
            yield found


def _add(part: Part, found: Found | Notice, scanner: "Scanner") -> None:
    if isinstance(found, Notice):
        part.notices += [found] * (found is not BUSY)
    elif isinstance(found, str):
        part.skipped[found] = part.skipped.get(found, 0) + 1
    else:
        part.readings.append(scanner.scan(found) if isinstance(found, Page) else ScanResult(failure=found))
