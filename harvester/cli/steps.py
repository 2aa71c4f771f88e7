"""Show the progress of an offline module on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from morphology.progress import Progress

# A run shorter than this says nothing, and a log gets no more than one line in that time.
QUIET_SECONDS = 2.0


@contextmanager
def steps() -> Iterator[Progress]:
    """Give a progress callback: a bar on a terminal, and plain lines in a log."""
    if not sys.stderr.isatty():
        yield _Lines()
        return

    from rich.console import Console
    from rich.progress import Progress as Bars

    with Bars(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        bar = bars.add_task("Starting", total=None)
        yield lambda step, done, total: bars.update(bar, description=step, completed=done, total=total)


class _Lines:
    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, step: str, done: int, total: int) -> None:
        if time.monotonic() - self._last >= QUIET_SECONDS:
            self._last = time.monotonic()
            print(f"{step}: {done:,} of {total:,}", file=sys.stderr, flush=True)
