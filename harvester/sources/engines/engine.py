"""What is asked of a search engine, and what it answers."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Collection
from dataclasses import dataclass
from typing import Self

from harvester.errors import TaskError

_WORD = re.compile(r"[^\W\d_]+")


@dataclass(frozen=True, slots=True)
class Pattern:
    """`prefix*ending`, less some words."""

    prefix: str
    ending: str
    without: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.prefix}*{self.ending}"


@dataclass(frozen=True, slots=True)
class Together:
    """A word of each group on one page: `(a OR b) AND (c OR d)`."""

    groups: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Everything:
    """All the pages, in any order."""


Query = Pattern | Together | Everything


@dataclass(frozen=True, slots=True)
class Abilities:
    wildcards: bool = False
    """It takes a `Pattern`."""
    listing: bool = False
    """It takes `Everything`."""
    alternatives: bool = False
    """It takes `a OR b`."""
    grouping: bool = False
    """It takes `(a OR b) AND (c OR d)`. Any engine takes `a AND b`."""
    folds_accents: bool = False
    """`eco*` also finds `éco`."""
    vocabulary: bool = False
    """It can list its words."""


@dataclass(frozen=True, slots=True)
class Hit:
    url: str
    excerpt: str = ""
    """Text around the match, when the engine shows some."""

    @property
    def words(self) -> list[str]:
        return _WORD.findall(unicodedata.normalize("NFC", self.excerpt).lower())


@dataclass(frozen=True, slots=True)
class IndexedHit(Hit):
    """A page of the embedded index."""


@dataclass(frozen=True, slots=True, kw_only=True)
class TextHit(Hit):
    """A document that comes whole, in `excerpt`, so nothing is fetched."""

    identifier: str


@dataclass(frozen=True, slots=True)
class Results:
    hits: tuple[Hit, ...] = ()
    saturated: bool = False
    """More pages match than were returned."""
    may_go_on: bool = False
    """The engine does not tell whether they do."""
    cursor: str = ""
    """Where to go on from, for an engine that can."""
    partial: str = ""
    """Why the hits may be incomplete, as when part of the engine timed out."""


class TooBroad(TaskError):
    """The engine wants a shorter query, or one that matches less."""

    def __init__(self, detail: str) -> None:
        super().__init__("query-refused", detail)


class Engine(ABC):
    name: str
    """Fit for a message: it holds no credentials."""
    lane: str
    abilities: Abilities
    seconds_a_query = 0.0
    """About how long one takes, its pause included. Zero for an engine on this machine."""

    async def __aenter__(self) -> Self:
        """Learn the engine's abilities, or raise `HarvestError` if it cannot be used."""
        return self

    async def __aexit__(self, *error: object) -> None:
        return None

    @abstractmethod
    async def search(self, query: Query, limit: int, cursor: str = "") -> Results:
        """About `limit` hits. Trouble is raised or marked `partial`, and never passes for an empty reply."""

    async def check_host(self, lane: str) -> None:
        """Raise `HarvestError` if this host is the engine's own, and the engine is down."""
        return

    def fits(self, query: Query) -> bool:
        """Whether the query is short enough."""
        return True

    def vocabulary(self, endings: Collection[str]) -> AsyncIterator[str]:
        """The engine's own words with those endings, if `abilities.vocabulary`."""
        raise NotImplementedError
