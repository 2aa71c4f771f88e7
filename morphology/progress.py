"""How a long computation tells its caller where it stands."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

Item = TypeVar("Item")

# Called with the name of the step, the units done and the units in all.
Progress = Callable[[str, int, int], None]


def silent(step: str, done: int, total: int) -> None:
    """Report nothing."""


def tracked(items: Collection[Item], step: str, progress: Progress) -> Iterator[Item]:
    """Yield the items, and report about a hundred times on the way."""
    stride = len(items) // 100 + 1
    for done, item in enumerate(items):
        if done % stride == 0:
            progress(step, done, len(items))
        yield item
