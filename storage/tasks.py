"""The rows of the queue."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, slots=True)
class Task:
    """A unit of work. A session holds each (kind, key) once, so adding it again does nothing."""

    kind: str
    key: str
    lane: str
    """What sets its pace: a host as `name[:port]`, or `LOCAL` for work that needs only this machine."""
    payload: dict[str, Any] = field(default_factory=dict)
    priority: int = 0
    """Within a lane, lower runs first."""
    id: int = 0
    attempts: int = 0
    """Tries that have failed so far."""
    source_id: int = 0
    """The source of a watch that it stems from, if any."""


LOCAL = ""
ENGINE = "engine:"
"""Starts the name of a lane whose handler sets its own pace."""
