"""A WET file in which one record in twenty is French, beside merely iterating over it with fastwarc.

python -m benchmarks.wet DATA
"""

import gzip
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import NAMESPACE_URL, uuid5

from benchmarks import measure
from benchmarks.corpus import files_of
from harvester.readers.page import Page, timestamp
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from harvester.settings.options import HarvestSettings

ONE_IN = 20
ITERATE = """
import sys
from fastwarc.warc import ArchiveIterator
for record in ArchiveIterator(open(sys.argv[1], "rb"), parse_http=False):
    pass
"""
_RECORD = (
    "WARC/1.0\r\nWARC-Type: conversion\r\nWARC-Target-URI: {url}\r\nWARC-Date: 2026-01-01T00:00:00Z\r\n"
    "WARC-Record-ID: <{id.urn}>\r\nWARC-Refers-To: <{id.urn}>\r\nWARC-Block-Digest: sha1:{id.hex}\r\n"
    "WARC-Identified-Content-Language: {language}\r\nContent-Type: text/plain\r\nContent-Length: {size}\r\n\r\n"
)


def member(url: str, language: str, text: bytes) -> bytes:
    head = _RECORD.format(url=url, id=uuid5(NAMESPACE_URL, url), language=language, size=len(text))
    return gzip.compress(head.encode() + text + b"\r\n\r\n", 6, mtime=0)


def texts_of(pages: Path) -> Iterator[tuple[str, bytes]]:
    """Each page's text, with a URL."""
    scanner = Scanner(ScanSetup.of(HarvestSettings()))
    for number, path in enumerate(files_of(pages)):
        if document := scanner.scan(Page(path.as_uri(), "", path.read_bytes(), timestamp(), index=True)).document:
            yield f"https://{path.relative_to(pages).parts[0]}.example/{number}", document.text.encode()


def write_wet(pages: Path, target: Path) -> int:
    """Each page's text, once as French and nineteen times under an English label. Returns the number of records."""
    records = 0
    with target.open("wb") as file:
        for url, text in texts_of(pages):
            file.write(member(url, "fra", text) + member(url, "eng", text) * (ONE_IN - 1))
            records += ONE_IN
    return records


def compare(pages: Path) -> None:
    with TemporaryDirectory() as folder:
        wet = Path(folder, "pages.warc.wet.gz")
        records = write_wet(pages, wet)
        print(f"A WET file of {records:,} records, {wet.stat().st_size / 1e6:.0f} MB")
        rounds = [
            [(measure.run(sys.executable, "-c", ITERATE, wet), records)]
            + [measure.harvest(wet, "--jobs", jobs) for jobs in (1, 2)]
            for _ in range(measure.ROUNDS)
        ]
    (bare, _), (one, _), (two, scanned) = (measure.median(runs) for runs in zip(*rounds, strict=True))
    measure.show("fastwarc, iterating", bare, records)
    measure.show("webaffix, 1 job", one, scanned)
    measure.show("webaffix, 2 jobs", two, scanned)
    measure.ratio("1 job / fastwarc", bare.seconds / one.seconds)
    measure.ratio("2 jobs / fastwarc", bare.seconds / two.seconds)
    measure.ratio("the first process, ms of CPU a page", 1000 * two.own_cpu / scanned)


if __name__ == "__main__":
    measure.main(compare, __doc__)
