"""A pool of processes that scan pages and judge words, so that the event loop does neither.

`ProcessPoolExecutor` cannot kill one process that hangs, fails every job when one dies, and cannot stream the results
of a long job. Here a process does one job at a time, and its pipe gives back-pressure.
"""

import asyncio
import os
import pickle
import sys
import time
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Iterator, Sequence
from contextlib import aclosing, asynccontextmanager, suppress
from typing import TYPE_CHECKING, Any, Self, TypeVar, cast

from harvester.errors import HarvestError, ProcessLost
from harvester.runtime.worker import HEADER, Kind, frame
from harvester.scan.setup import ScanSetup
from harvester.sources.scanning import PATIENCE, TRIES

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

T = TypeVar("T")
R = TypeVar("R")

BUNDLE_SECONDS = 0.2
"""Results gather for this long before they are sent, since waking the parent costs a tenth of a scan."""
_STARTED_AT_ONCE = 4
# glibc would give each parsed page's memory back to the system, and asking for it again costs a third of the parse.
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "MALLOC_TRIM_THRESHOLD_": str(16 << 20),
    "MALLOC_MMAP_THRESHOLD_": str(4 << 20),
}


class _Process:
    def __init__(self, child: asyncio.subprocess.Process) -> None:
        assert child.stdin and child.stdout
        self.child, self.requests, self.replies = child, child.stdin, child.stdout
        self.ready = False
        self.worked_for: asyncio.Semaphore | None = None

    def send(self, kind: Kind, value: Any) -> None:
        if self.requests.is_closing():
            raise ProcessLost("scan-crashed", "the scan process was gone")
        self.requests.write(frame(kind, value))

    async def receive(self, patience: float | None) -> tuple[int, Any]:
        try:
            async with asyncio.timeout(patience):
                kind, size = HEADER.unpack(await self.replies.readexactly(HEADER.size))
                return kind, pickle.loads(await self.replies.readexactly(size))
        except TimeoutError:
            raise ProcessLost("scan-hung", f"no result after {patience:g} s") from None
        except (asyncio.IncompleteReadError, ConnectionError):
            raise ProcessLost("scan-crashed", "the scan process died") from None

    async def kill(self) -> None:
        with suppress(ProcessLookupError):
            self.child.kill()
        self.requests.close()
        # asyncio reports that a child has ended only once its output has been read to the end.
        with suppress(ConnectionError):
            await self.replies.read()
        await self.child.wait()


class ProcessPool:
    def __init__(self, setup: ScanSetup | None, jobs: int, *, patience: float = PATIENCE, eager: bool = True) -> None:
        """Without a `setup`, the processes only take calls."""
        self._setup = setup
        self._jobs = jobs
        self._at_once = min(jobs, _STARTED_AT_ONCE) if eager else 0
        self._patience = patience
        # A scan may hold its process for a whole archive, so calls do not queue behind scans.
        self._scans, self._calls = asyncio.Semaphore(jobs), asyncio.Semaphore(jobs)
        self._idle: list[_Process] = []

    async def __aenter__(self) -> Self:
        # These load the lexicon while the session gets ready. Others start when there is work for them.
        for _ in range(self._at_once):
            self._idle.append(await self._start())
        return self

    async def __aexit__(self, *_: object) -> None:
        await asyncio.gather(*(process.kill() for process in self._idle))

    def slots(self) -> int:
        """Two jobs a process, so that none waits for the event loop."""
        return 2 * self._jobs

    async def map(self, function: Callable[["Scanner", T], R], items: Sequence[T]) -> list[R | ProcessLost]:
        """Apply a function to each item, as one job. An item on which every try is lost gives that error."""
        results: list[R | ProcessLost] = []
        tries, seconds = 0, BUNDLE_SECONDS if len(items) > 1 else 0
        while len(results) < len(items):
            try:
                async with aclosing(self.stream(_bundles, function, items[len(results) :], seconds)) as bundles:
                    async for bundle in bundles:
                        results += bundle
                        tries = 0
            except ProcessLost as lost:
                # Only once results come one by one is it known which item is at fault.
                tries, seconds = tries + (not seconds), 0
                if tries == TRIES:
                    results.append(lost)
                    tries = 0
        return results

    async def call(self, function: Callable[..., R], *arguments: Any, patience: float | None = None) -> R:
        """Run a function that needs no scanner."""
        for _ in range(TRIES - 1):
            with suppress(ProcessLost):
                return await self._call(function, arguments, patience)
        return await self._call(function, arguments, patience)

    async def _call(self, function: Callable[..., R], arguments: tuple[Any, ...], patience: float | None) -> R:
        async with self._process(self._calls) as process:
            process.send(Kind.CALL, (function, arguments))
            kind, value = await process.receive(patience or self._patience)
        if kind == Kind.ERROR:
            raise value
        return cast(R, value)

    async def stream(
        self, function: Callable[..., Iterator[R]], *arguments: Any, patience: float | None = None
    ) -> AsyncGenerator[R, None]:
        """Run the generator `function(scanner, *arguments)`, allowing `patience` seconds for each of its items."""
        async with self._process(self._scans) as process:
            process.send(Kind.STREAM, (function, arguments))
            while (reply := await process.receive(patience or self._patience))[0] == Kind.ITEM:
                yield reply[1]
        if reply[0] == Kind.ERROR:
            raise reply[1]

    @asynccontextmanager
    async def _process(self, places: asyncio.Semaphore) -> AsyncIterator[_Process]:
        async with places:
            # A process goes back to its kind of work, so that it does not load the models of both.
            self._idle.sort(key=lambda idle: idle.worked_for is places)
            process = await self._take()
            process.worked_for = places
            try:
                yield process
            except BaseException:
                # It is in the middle of a job whose replies nobody will read.
                await process.kill()
                raise
            self._idle.append(process)

    async def _take(self) -> _Process:
        for _ in range(TRIES + _STARTED_AT_ONCE):
            process = self._idle.pop() if self._idle else await self._start()
            try:
                if not process.ready:
                    # No time limit: a first start compiles the caches.
                    kind, value = await process.receive(None)
                    if kind == Kind.ERROR:
                        raise value
                    process.ready = True
                if process.child.returncode is None:
                    return process
            except ProcessLost:
                pass
            except BaseException:
                await process.kill()
                raise
            await process.kill()
        raise HarvestError("scan processes die as they start: is the machine out of memory?")

    async def _start(self) -> _Process:
        # -P keeps a `filters.py` of the user's folder from being imported. Ctrl-C must reach the parent alone.
        child = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "harvester.runtime.worker"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), **_ENVIRONMENT},
            start_new_session=True,
            limit=1 << 20,
        )
        process = _Process(child)
        process.send(Kind.SETUP, self._setup)
        return process


def _bundles(
    scanner: "Scanner", function: Callable[["Scanner", T], R], items: Sequence[T], seconds: float
) -> Iterator[list[R]]:
    bundle, deadline = [], time.monotonic() + seconds
    for item in items:
        bundle.append(function(scanner, item))
        if time.monotonic() >= deadline:
            yield bundle
            bundle, deadline = [], time.monotonic() + seconds
    if bundle:
        yield bundle
