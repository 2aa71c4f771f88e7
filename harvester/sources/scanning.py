"""Where a source sends its pages. The runtime provides local processes, and a cluster if one was named."""

from collections.abc import AsyncGenerator, Callable, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from harvester.errors import ProcessLost
from harvester.readers.page import Failure, Page
from harvester.scan.result import ScanResult

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

T = TypeVar("T")
R = TypeVar("R")

PATIENCE = 15.0
"""Seconds for one page. The largest that the limits allow takes a fraction of that."""
TRIES = 3
"""A page that kills or stalls its process this many times is set aside."""


class Scanners(Protocol):
    def slots(self) -> int:
        """How many jobs keep them all busy."""

    async def map(self, function: Callable[["Scanner", T], R], items: Sequence[T]) -> list[R | ProcessLost]:
        """Apply a function to each item, as one job. An item on which every try is lost gives that error."""

    def stream(
        self, function: Callable[..., Any], *arguments: Any, patience: float | None = None
    ) -> AsyncGenerator[Any, None]:
        """Run the generator `function(scanner, *arguments)`, allowing `patience` seconds for each of its items."""


async def scan_page(scanners: Scanners, page: Page) -> ScanResult:
    (result,) = await scanners.map(_scan, [page])
    if isinstance(result, ProcessLost):
        return ScanResult(failure=Failure(page.url, result.reason, result.detail))
    return result


def _scan(scanner: "Scanner", page: Page) -> ScanResult:
    return scanner.scan(page)
