"""Hand jobs to a Dask scheduler. A worker returns findings only, so losing one loses nothing and doubles nothing."""

import asyncio
import logging
from collections.abc import AsyncGenerator, AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version
from typing import Any, TypeVar
from uuid import uuid4

from distributed import Client, KilledWorker
from distributed.client import FutureCancelledError
from distributed.comm.core import CommClosedError

from harvester.errors import HarvestError, ProcessLost
from harvester.runtime.cluster import jobs
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from harvester.sources.archives.parts import Part

log = logging.getLogger(__name__)

T = TypeVar("T")
R = TypeVar("R")

CONNECT_SECONDS = 10
ROLL_CALL_SECONDS = 1.0


class Cluster:
    def __init__(self, client: Any, address: str, setup: ScanSetup, add_up: bool) -> None:
        self._client = client
        self._address = address
        self._setup = setup
        self._add_up = add_up
        self._workers: set[str] = set()
        self._down = False

    def slots(self) -> int:
        """Two jobs a worker, so that none waits for the coordinator."""
        return 2 * max(1, len(self._workers))

    async def map(self, function: Callable[[Scanner, T], R], items: Sequence[T]) -> list[R | ProcessLost]:
        try:
            results: list[R | ProcessLost] = await self._run(jobs.apply, self._setup, function, tuple(items))
        except ProcessLost as lost:
            # The scheduler has tried them on several workers. Find the one at fault.
            return [lost] if len(items) == 1 else [(await self.map(function, [item]))[0] for item in items]
        return results

    async def stream(
        self, function: Callable[..., jobs.Parts], *arguments: Any, patience: float | None = None
    ) -> AsyncGenerator[Part, None]:
        job = uuid4().hex
        parts, worker = await self._run(jobs.begin, job, self._setup, function, arguments, self._add_up)
        while True:
            for part in parts:
                yield part
            if not worker:
                return
            parts, worker = await self._run(jobs.proceed, job, self._add_up, on=worker)

    async def _run(self, function: Callable[..., Any], *arguments: Any, on: str = "") -> Any:
        self._down |= self._client.status not in ("running", "connecting")
        self._check_scheduler()
        future = self._client.submit(function, *arguments, pure=False, workers=[on] if on else None)
        result = asyncio.ensure_future(future)
        try:
            while not (await asyncio.wait([result], timeout=2 * ROLL_CALL_SECONDS))[0]:
                self._check_scheduler()
                if on and on not in self._workers:
                    raise ProcessLost("scan-crashed", "its worker left the cluster")
            if result.cancelled() or isinstance(result.exception(), FutureCancelledError | CommClosedError):
                self._down = True
                self._check_scheduler()
            return result.result()
        except KilledWorker:
            raise ProcessLost("scan-crashed", "it killed several workers") from None
        finally:
            result.cancel()
            future.release()

    def _check_scheduler(self) -> None:
        if self._down:
            raise HarvestError(f"lost the Dask scheduler at {self._address}; `webaffix resume` carries on")

    async def call_the_roll(self) -> None:
        try:
            self._workers = set(await asyncio.wait_for(self._client.nthreads(), 6 * CONNECT_SECONDS))
        except (OSError, RuntimeError, AttributeError):
            self._down = True

    async def watch(self) -> None:
        while not self._down:
            if not self._workers:
                log.info("Waiting for workers to join %s", self._address)
            while not self._down and not self._workers:
                await asyncio.sleep(ROLL_CALL_SECONDS)
                await self.call_the_roll()
            await asyncio.sleep(ROLL_CALL_SECONDS)
            await self.call_the_roll()


@asynccontextmanager
async def open_cluster(address: str, setup: ScanSetup, *, add_up: bool) -> AsyncIterator[Cluster]:
    """With `add_up`, the findings of an archive come as sums, which cannot be cut at a page budget."""
    # Dask would print its own tracebacks beside our one line.
    dask_log = logging.getLogger("distributed")
    dask_log.handlers, dask_log.propagate = [logging.NullHandler()], False
    try:
        client = await Client(address, asynchronous=True, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise HarvestError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    cluster = Cluster(client, address, setup, add_up)
    watching = None
    try:
        await _check_versions(client)
        await cluster.call_the_roll()
        watching = asyncio.create_task(cluster.watch())
        yield cluster
    finally:
        if watching:
            watching.cancel()
        with suppress(OSError):
            await asyncio.wait_for(client.close(), 2)


async def _check_versions(client: Any) -> None:
    ours = version("webaffix")
    for worker, theirs in (await client.run(version, "webaffix", on_error="return")).items():
        if theirs != ours and not isinstance(theirs, OSError):
            raise HarvestError(f"the worker at {worker} needs webaffix {ours} installed, as the coordinator has")
