"""Slow down an address that gives wrong tokens."""

import asyncio
import time
from dataclasses import dataclass

FREE_TRIES = 5
PAUSE = 0.5
"""Seconds between further tries."""
LONGEST_QUEUE = 5.0
FORGIVEN_AFTER = 600.0
_REMEMBERED = 10_000


class TooManyTries(Exception):
    def __init__(self) -> None:
        super().__init__("too many wrong tokens from this address: wait a moment")


@dataclass(slots=True)
class _Record:
    wrong: int
    next_turn: float


class Throttle:
    def __init__(self) -> None:
        self._records: dict[str, _Record] = {}

    async def wait(self, address: str, *, is_right: bool) -> None:
        """A right token waits for its turn too, or a quick reply would give it away among many guesses sent at once."""
        now, record = time.monotonic(), self._records.get(address)
        if record is None or now > record.next_turn + FORGIVEN_AFTER:
            record = _Record(0, now)
        if record.next_turn > now + LONGEST_QUEUE:
            raise TooManyTries
        turn = max(record.next_turn, now)
        if not is_right:
            record.wrong += 1
            record.next_turn = turn + PAUSE * (record.wrong >= FREE_TRIES)
            self._records[address] = record
            if len(self._records) > _REMEMBERED:
                del self._records[next(iter(self._records))]
        await asyncio.sleep(turn - now)
