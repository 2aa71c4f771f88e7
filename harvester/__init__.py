"""Harvest newly derived words. The names of `__all__` are the public interface; sub-modules are internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from harvester.api import harvest, harvest_async
    from harvester.errors import HarvestError
    from harvester.results import Candidate, Evidence, Pair, Rejection, Results
    from morphology.errors import InputError
    from storage.errors import StorageError

__all__ = [
    "Candidate",
    "Evidence",
    "HarvestError",
    "InputError",
    "Pair",
    "Rejection",
    "Results",
    "StorageError",
    "harvest",
    "harvest_async",
]

_HOMES = ("morphology.errors", "storage.errors", "harvester.errors", "harvester.results", "harvester.api")


def __getattr__(name: str) -> Any:
    # On first use: every command and every scan process imports this package, and few of them need aiohttp.
    if name in __all__:
        return next(getattr(module, name) for module in map(import_module, _HOMES) if hasattr(module, name))
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
