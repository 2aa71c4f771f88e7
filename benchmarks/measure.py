"""Run a command as a user would, and measure it with all its child processes."""

import json
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from select import select
from tempfile import TemporaryDirectory, TemporaryFile

import psutil

from benchmarks.corpus import pages_in

WEBAFFIX = (sys.executable, "-m", "harvester")
ROUNDS = 3
_MEMORY_PERIOD = 0.2


@dataclass(frozen=True, slots=True, order=True)
class Cost:
    seconds: float
    """From the command's start to its exit."""
    cpu: float
    own_cpu: float
    """Of the first process alone, which holds the event loop and the writer."""
    megabytes: float
    """The peak of the resident sets' sum."""


def run(*command: object, cores: set[int] | None = None) -> Cost:
    before, start = _children_cpu(), time.perf_counter()
    peak = 0
    with TemporaryFile() as errors:
        child = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=errors)
        if cores:
            os.sched_setaffinity(child.pid, cores)
        parent = psutil.Process(child.pid)
        ended = os.pidfd_open(child.pid)
        while not select([ended], [], [], _MEMORY_PERIOD)[0]:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [parent, *parent.children(recursive=True)]))
        seconds, own = time.perf_counter() - start, sum(parent.cpu_times()[:2])
        os.close(ended)
        if child.wait():
            errors.seek(0)
            sys.exit(errors.read().decode(errors="replace"))
    return Cost(seconds, _children_cpu() - before, own, peak / 1e6)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def harvest(*arguments: object, cores: set[int] | None = None) -> tuple[Cost, int]:
    """A harvest into a new database, and the number of pages that it scanned."""
    with TemporaryDirectory() as folder:
        db = Path(folder, "webaffix.db")
        cost = run(*WEBAFFIX, "harvest", *arguments, "--db", db, cores=cores)
        return cost, json.loads(output("status", "--db", db, "--format", "json"))["totals"]["pages"]


def output(*arguments: object) -> str:
    result = subprocess.run([*WEBAFFIX, *map(str, arguments)], capture_output=True, text=True)
    if result.returncode:
        sys.exit(result.stderr)
    return result.stdout


def main(compare: Callable[[Path], object], usage: str | None) -> None:
    if len(sys.argv) != 2 or not (data := Path(sys.argv[1])).is_dir():
        sys.exit(usage)
    # Compile the caches, which a user pays for once.
    harvest(Path(__file__).parents[1] / "examples" / "pages")
    compare(pages_in(data))


def median(runs: Sequence[tuple[Cost, int]]) -> tuple[Cost, int]:
    return sorted(runs)[len(runs) // 2]


def show(label: str, cost: Cost, pages: int) -> None:
    figures = f"{pages:8,} pages {cost.seconds:7.1f} s {pages / cost.seconds:7,.0f} pages/s"
    print(f"  {label:36} {figures} {cost.cpu:7.1f} s of CPU {cost.megabytes:5.0f} MB", flush=True)


def ratio(label: str, value: float) -> None:
    print(f"  {label:36} {value:8.2f}", flush=True)
