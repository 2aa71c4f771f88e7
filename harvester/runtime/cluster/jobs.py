"""What a cluster's worker runs: the same functions as a local scan process."""

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any, TypeVar

from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from harvester.sources.archives.parts import Part, added_up

T = TypeVar("T")
R = TypeVar("R")
Parts = Generator[Part, None, None]

PAGES_A_REPLY = 2000
"""More than a Common Crawl file holds in one language, so that most archives take one round trip."""
ABANDONED_AFTER = 3600.0

# Neither a scanner nor an open archive may change threads, and a scan holds the interpreter's lock anyway.
_thread = ThreadPoolExecutor(1, thread_name_prefix="webaffix")
_unfinished: dict[str, tuple[Parts, float]] = {}
_scanner = lru_cache(maxsize=4)(Scanner)


def apply(setup: ScanSetup, function: Callable[[Scanner, T], R], items: Sequence[T]) -> list[R]:
    return _thread.submit(lambda: [function(_scanner(setup), item) for item in items]).result()


def begin(
    job: str, setup: ScanSetup, function: Callable[..., Parts], arguments: tuple[Any, ...], add_up: bool
) -> tuple[list[Part], str]:
    """An archive's first parts, and the worker that can give more, if there are any."""
    return _reply(_thread.submit(lambda: _take(job, function(_scanner(setup), *arguments))).result(), add_up)


def proceed(job: str, add_up: bool) -> tuple[list[Part], str]:
    return _reply(_thread.submit(lambda: _take(job, _unfinished.pop(job)[0])).result(), add_up)


def _take(job: str, parts: Parts) -> tuple[list[Part], bool]:
    now = time.monotonic()
    for abandoned in [name for name, (_, since) in _unfinished.items() if now - since > ABANDONED_AFTER]:
        _unfinished.pop(abandoned)[0].close()
    taken: list[Part] = []
    pages = 0
    for part in parts:
        taken.append(part)
        pages += len(part.readings)
        if pages >= PAGES_A_REPLY or part.suspect:
            _unfinished[job] = parts, time.monotonic()
            return taken, True
    return taken, False


def _reply(taken: tuple[list[Part], bool], add_up: bool) -> tuple[list[Part], str]:
    from distributed import get_worker

    parts, more = taken
    return [added_up(parts)] if add_up and parts else parts, get_worker().address if more else ""
