"""The scan on one core, beside a bare Lexbor parse and trafilatura.

python -m benchmarks.scan DATA [ROUNDS]

DATA is a folder of pages, or holds one named `pages`. Times are CPU times. The contestants take turns on batches of
pages held in memory, and each round begins with a new scanner, which has met no word yet.
"""

import os
import resource
import subprocess
import sys
import time
import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

from selectolax.lexbor import LexborHTMLParser

from benchmarks.corpus import html_of, pages_in
from harvester.readers.page import Page
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from harvester.settings.options import HarvestSettings

BATCH = 50
TRAFILATURA_SAMPLE = 300

PARSE, SCAN, WITH_LINKS, WITHOUT_VOCABULARY = "bare Lexbor parse", "scan", "scan, with links", "scan, no vocabulary"
TRAFILATURA = "trafilatura, fast mode"

Contestant = Callable[[Page], object]


def load_pages(paths: Sequence[Path]) -> list[Page]:
    return [Page(path.as_uri(), path.parent.name, path.read_bytes(), "2026-01-01T00:00:00Z") for path in paths]


def new_scanner(*, vocabulary: bool = True) -> Scanner:
    return Scanner(ScanSetup.of(HarvestSettings(vocabulary=vocabulary)))


def parse(page: Page) -> object:
    return LexborHTMLParser(page.body)


def race(pages: Sequence[Page], contestants: Mapping[str, Contestant]) -> dict[str, float]:
    """Pages a second for each contestant."""
    seconds: Counter[str] = Counter()
    for first in range(0, len(pages), BATCH):
        for name, read in contestants.items():
            start = time.process_time()
            for page in pages[first : first + BATCH]:
                read(page)
            seconds[name] += time.process_time() - start
    return {name: len(pages) / seconds[name] for name in contestants}


def scan_speeds(pages: Sequence[Page], rounds: int = 3) -> dict[str, float]:
    """Pages a second for the parser and for each way to scan: the medians of the rounds."""

    def one_round() -> dict[str, float]:
        linking = new_scanner()
        contestants = {
            PARSE: parse,
            SCAN: new_scanner().scan,
            WITH_LINKS: lambda page: linking.scan(replace(page, links=True)),
            WITHOUT_VOCABULARY: new_scanner(vocabulary=False).scan,
        }
        return race(pages, contestants)

    results = [one_round() for _ in range(rounds)]
    return {name: median(result[name] for result in results) for name in results[0]}


def trafilatura_share(pages: Sequence[Page]) -> float:
    """Its speed as a share of the bare parse, on an even sample of the pages."""
    with warnings.catch_warnings(action="ignore"):
        import trafilatura

    def extract(page: Page) -> object:
        return trafilatura.extract(page.body, fast=True)

    extract(pages[0])
    speeds = race(pages[:: max(len(pages) // TRAFILATURA_SAMPLE, 1)], {PARSE: parse, TRAFILATURA: extract})
    return speeds[TRAFILATURA] / speeds[PARSE]


def start_up_seconds(rounds: int = 3) -> float:
    """The CPU time that a new process takes to be ready to scan, once the lexicon is compiled."""
    program = (
        "from harvester.scan.scanner import Scanner; from harvester.scan.setup import ScanSetup;"
        "from harvester.settings.options import HarvestSettings; Scanner(ScanSetup.of(HarvestSettings()))"
    )

    def once() -> float:
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([sys.executable, "-c", program], check=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    return min(once() for _ in range(rounds))


def compare(folder: Path, rounds: int = 3) -> None:
    html = load_pages(html_of(pages_in(folder)))
    speeds = scan_speeds(html, rounds)
    speeds[TRAFILATURA] = speeds[PARSE] * trafilatura_share(html)
    print(f"One core, {len(html):,} HTML pages, {sum(len(page.body) for page in html) / 1e6:.0f} MB")
    print(f"  {'':24} {'pages/s':>8} {'of the parse':>13} {'of trafilatura':>15}")
    for name, speed in speeds.items():
        print(f"  {name:24} {speed:8.0f} {speed / speeds[PARSE]:13.2f} {speed / speeds[TRAFILATURA]:15.1f}")
    print(f"  start-up of a scan process: {start_up_seconds():.2f} s of CPU", flush=True)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or not Path(sys.argv[1]).is_dir():
        sys.exit(__doc__)
    compare(Path(sys.argv[1]), *map(int, sys.argv[2:]))
