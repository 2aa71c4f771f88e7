"""Counts by day, gathered into as many days, months or years as a small chart can show."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import date

MOST_BARS = 48
FEWEST_BARS = 12

_UNITS: list[tuple[Callable[[date], int], Callable[[int], str]]] = [
    (date.toordinal, lambda day: date.fromordinal(day).isoformat()),
    (lambda day: day.year * 12 + day.month - 1, lambda month: f"{month // 12}-{month % 12 + 1:02}"),
    (lambda day: day.year, str),
]


def timeline(by_day: Mapping[str, int]) -> list[tuple[str, int]]:
    """(label, count) for each period, the empty ones included. Pages state their own dates, so some are absurd."""
    days: Counter[date] = Counter()
    for day, count in by_day.items():
        with suppress(ValueError):
            days[max(date.fromisoformat(day), date(1000, 1, 1))] += count
    if not days:
        return []
    number, label = next((unit for unit in _UNITS if unit[0](max(days)) - unit[0](min(days)) < MOST_BARS), _UNITS[-1])
    last, earliest = number(max(days)), number(min(days))
    first = max(min(earliest, last - FEWEST_BARS + 1), last - MOST_BARS + 1)
    counts: Counter[int] = Counter()
    for when, count in days.items():
        counts[max(number(when), first)] += count
    return [
        (("≤ " if period == first > earliest else "") + label(period), counts[period])
        for period in range(first, last + 1)
    ]
