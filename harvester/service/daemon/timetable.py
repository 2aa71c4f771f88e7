"""When the next round of a watch is due, even if the clock is set forward or back."""

import time
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from storage.watches import Watch


@dataclass(frozen=True, slots=True)
class Moment:
    """By two clocks: the date goes on while the machine sleeps, and the monotonic clock cannot be set."""

    wall: float = field(default_factory=lambda: time.time())
    monotonic: float = field(default_factory=time.monotonic)

    @classmethod
    def of(cls, stamp: str) -> "Moment":
        """A stamp from the future was written by a clock that was wrong, and counts as long ago."""
        now = cls()
        age = now.wall - datetime.fromisoformat(stamp).timestamp()
        return cls(now.wall - age, now.monotonic - age) if age >= 0 else cls(0, now.monotonic - now.wall)


def seconds_left(watch: Watch, last: Moment, now: Moment) -> float:
    """The wait is over as soon as either clock says so."""
    elapsed = now.monotonic - last.monotonic
    if watch.at is None:
        assert watch.every
        return watch.every - max(elapsed, now.wall - last.wall)
    # If the clock was set back, the last round took place that much earlier by today's clock. A minute is only drift.
    began = last.wall if last.wall < now.wall - elapsed + 60 else now.wall - elapsed
    return _next_time(watch.at, datetime.fromtimestamp(max(began, 1e6))).timestamp() - now.wall


def _next_time(at: str, after: datetime) -> datetime:
    hour, minute = map(int, at.split(":"))
    due = after.replace(hour=hour, minute=minute, second=0, microsecond=0)
    return due if due > after else due + timedelta(days=1)
