"""Which words rose in a period, and each word's frequency over time. docs/trends.md states the statistic."""

import asyncio
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from enum import StrEnum
from math import log
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from morphology.errors import InputError
from storage import lookups, usage
from storage.database import reading
from storage.usage import Uses

LEAST_PAGES = 5
LEAST_G = 15.13
"""Chance gives a G this high once in ten thousand tests."""

_SAMPLE = 200
_PERIOD = re.compile(r"[0-9]{4}(?:-(?:0[1-9]|1[0-2]))?")


class Unit(StrEnum):
    YEAR = "year"
    MONTH = "month"


_LENGTH = {Unit.YEAR: len("2020"), Unit.MONTH: len("2020-04")}


def trends_in(path: Path, words: Sequence[str], period: str | None, by: Unit | None) -> list[dict[str, Any]]:
    async def read() -> list[dict[str, Any]]:
        async with reading(path) as db:
            return await trends(db, words, period, by)

    return asyncio.run(read())


async def trends(db: Connection, words: Sequence[str], period: str | None, by: Unit | None) -> list[dict[str, Any]]:
    """The given words, or else those that rose, by default in the latest period. Those that rose most come first."""
    if period and not _PERIOD.fullmatch(period):
        raise InputError(f"period: give a year or a month, such as 2020 or 2020-04, not {period[:20]!r}")
    if not (tokens := await usage.tokens(db)):
        raise InputError("no harvested text has a date of publication, so there are no trends")
    first, last = min(tokens)[0], max(tokens)[0]
    by = by or (Unit.MONTH if period and "-" in period else Unit.YEAR)
    tested = period or last[: _LENGTH[by]]
    if not any(month.startswith(tested) for month, _ in tokens):
        raise InputError(f"no harvested text is of {tested}: the dates run from {first} to {last}")
    lemmas = list(dict.fromkeys([await lookups.lemma_of(db, word) for word in words]))
    by_word: dict[str, list[Uses]] = {lemma: [] for lemma in lemmas}
    for one in await usage.uses(db, lemmas, LEAST_PAGES):
        by_word.setdefault(one.word, []).append(one)
    shares, sizes = _shares(tokens, tested), sizes_of(tokens, by)
    rises = {word: _rise(uses, tested, shares) for word, uses in by_word.items()}
    for word, rise in rises.items():
        rise["rising"] = rise["rising"] and not _is_formula(await usage.sentences(db, word, tested, _SAMPLE))
    listed = lemmas or sorted(word for word, rise in rises.items() if rise["rising"])
    if period or not lemmas:
        listed.sort(key=lambda word: -rises[word]["g"])
    return [{"word": word, "period": tested, **rises[word], "series": series(by_word[word], sizes)} for word in listed]


def sizes_of(tokens: Mapping[tuple[str, str], int], by: Unit) -> dict[str, int]:
    """The tokens of each period, in order."""
    sizes = Counter[str]()
    for (month, _), count in sorted(tokens.items()):
        sizes[month[: _LENGTH[by]]] += count
    return sizes


def _is_compared(month: str, period: str) -> bool:
    """A year is compared with the three before it, and a month with the twelve before it."""
    start = f"{int(period[:4]) - 1:04}{period[4:]}" if "-" in period else f"{int(period) - 3:04}"
    return start <= month[: len(period)] <= period


def _shares(tokens: Mapping[tuple[str, str], int], period: str) -> dict[str, float]:
    """For each site, the share of its compared text that is of the period."""
    inside, compared = Counter[str](), Counter[str]()
    for (month, site), count in tokens.items():
        if _is_compared(month, period):
            compared[site] += count
            inside[site] += count * month.startswith(period)
    return {site: inside[site] / total for site, total in compared.items()}


def _rise(uses: Sequence[Uses], period: str, shares: Mapping[str, float]) -> dict[str, Any]:
    """Each site is compared with itself, so one that only has text inside the period, or only before, says nothing."""
    pages = total = 0
    expected = 0.0
    for one in uses:
        if 0 < shares.get(one.site, 0) < 1 and _is_compared(one.month, period):
            pages += one.pages * one.month.startswith(period)
            expected += one.pages * shares[one.site]
            total += one.pages
    cells = ((pages, expected), (total - pages, total - expected))
    g = 2 * sum(seen * log(seen / due) for seen, due in cells if seen) * (1 if pages >= expected else -1)
    is_rising = pages >= LEAST_PAGES and g >= LEAST_G
    return {"rising": is_rising, "g": round(g, 1), "pages": pages, "expected": round(expected, 1)}


def _is_formula(sentences: Sequence[tuple[str, int]]) -> bool:
    """Most of them end a stock phrase with the word, or begin one, as in "watch the video above"."""
    phrases = [(text[:start].lower().split()[-3:], text[start:].lower().split()[1:4]) for text, start in sentences]
    for side in zip(*phrases, strict=True):
        repeats = Counter(tuple(words) for words in side if len(words) == 3 and max(map(len, words)) > 4)
        if 2 * sum(times for _, times in repeats.most_common(3) if times >= LEAST_PAGES) > len(sentences):
            return True
    return False


def series(uses: Sequence[Uses], sizes: Mapping[str, int]) -> list[dict[str, Any]]:
    """One point for each period that has text."""
    length, counts = len(next(iter(sizes))), defaultdict[str, int](int)
    for one in uses:
        counts[one.month[:length]] += one.occurrences
    return [
        {"period": period, "occurrences": counts[period], "per_million": round(1e6 * counts[period] / size, 3)}
        for period, size in sizes.items()
    ]
