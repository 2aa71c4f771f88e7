"""The findings of a database, for Python programs."""

from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from aiosqlite import Connection

from harvester.runtime import blocking
from harvester.settings.options import DEFAULT_DB
from storage import reports
from storage.database import reading
from storage.selection import MIN_SCORE, Selection


@dataclass(frozen=True, slots=True, kw_only=True)
class Candidate:
    word: str
    suffix: str
    score: float
    occurrences: int
    pages: int
    sites: int
    first_seen: str
    context: str
    url: str
    pos: str = ""
    process: str = ""
    affix: str = ""
    base: str = ""
    novelty: str = ""
    forms: tuple[str, ...] = ()
    last_seen: str = ""
    dated: bool = False
    """False if no attestation has a date of publication, so that `first_seen` is the day of a fetch."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Pair:
    word: str
    base: str
    score: float
    pages: int
    review: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Evidence:
    word: str
    base: str
    base_form: str
    url: str
    word_context: str
    base_context: str
    fetched_at: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Rejection:
    word: str
    reason: str
    occurrences: int
    context: str


T = TypeVar("T", Candidate, Pair, Evidence, Rejection)
Report = Callable[[Connection, Selection], AsyncIterator[dict[str, Any]]]


class Results:
    """What `webaffix export` gives, best first. Each call reads the database as it then is."""

    def __init__(self, db: str | PathLike[str] = DEFAULT_DB) -> None:
        self.db = Path(db).absolute()

    def candidates(self, *, min_score: float = MIN_SCORE) -> list[Candidate]:
        return self._read(Candidate, reports.candidates, min_score)

    def pairs(self, *, min_score: float = MIN_SCORE) -> list[Pair]:
        return self._read(Pair, reports.pairs, min_score)

    def evidence(self, *, min_score: float = MIN_SCORE) -> list[Evidence]:
        return self._read(Evidence, reports.evidence, min_score)

    def rejections(self, *, min_score: float = MIN_SCORE) -> list[Rejection]:
        return self._read(Rejection, reports.rejections, min_score)

    def _read(self, record: type[T], report: Report, min_score: float) -> list[T]:
        names = [field.name for field in fields(record)]

        async def read() -> list[T]:
            async with reading(self.db) as db:
                rows = report(db, Selection(min_score))
                return [record(**{name: row[name] for name in names}) async for row in rows]

        return blocking.run(read())
