"""What is said of an option beside its type and its default: its help, its role, and who may set it."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator


class Role(StrEnum):
    """What an option bears on. The value is its heading in `--help`."""

    SOURCE = "What to read"
    """No other session inherits these from the configuration file."""
    TARGET = "What to look for"
    """What is sought adds up over the harvests of a database."""
    JUDGING = "How to judge"
    """Those of the latest harvest or `rejudge` apply to every stored word."""
    ENGINE = "Engines"
    CRAWL = "Crawling"
    CORPUS = "Archives and corpora"
    PACE = "Pace and limits"
    """These may change when a session is resumed."""
    SERVICE = "The service"


class Access(Enum):
    """What a caller of the HTTP API may do with an option."""

    CLOSED = auto()
    FREE = auto()
    CAPPED = auto()
    """It is lowered to the service's own value."""
    CONFINED = auto()
    """It names files, which must be inside the service's folder."""


@dataclass(frozen=True, slots=True)
class Option:
    role: Role
    metavar: str
    """How `--help` shows its value. A switch has none."""
    help: str
    access: Access = Access.CLOSED
    """Closed by default, so that a new option is the operator's until someone has thought about it."""
    is_path: bool = False
    """In a configuration file, a relative path starts from that file's folder."""
    has_flag: bool = True


def options_of(model: type[BaseModel]) -> dict[str, Option]:
    declared = ((name, item) for name, field in model.model_fields.items() for item in field.metadata)
    return {name: item for name, item in declared if isinstance(item, Option)}


def _one_or_many(value: Any) -> Any:
    if isinstance(value, str | Path):
        value = [value]
    if not isinstance(value, list | tuple):
        return value
    return [str(item) if isinstance(item, Path) else item for item in value]


def _split_commas(value: Any) -> Any:
    items = _one_or_many(value)
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        return items
    return [word.strip() for item in items for word in item.split(",") if word.strip()]


Texts = Annotated[tuple[str, ...], BeforeValidator(_one_or_many)]
Paths = Annotated[tuple[Path, ...], BeforeValidator(_one_or_many)]
Words = Annotated[tuple[str, ...], BeforeValidator(_split_commas)]
"""A list, or one string with commas between the words."""
