"""The options of a harvest, the same for the command line, a configuration file, the API and Python."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from morphology.errors import InputError
from morphology.profile import Category, Profile, load_profile


def _one_or_many(value: Any) -> Any:
    if isinstance(value, str | Path):
        value = [value]
    return (
        [str(item) if isinstance(item, Path) else item for item in value] if isinstance(value, list | tuple) else value
    )


def _split_commas(value: Any) -> Any:
    items = _one_or_many(value)
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        return items
    return [word.strip() for item in items for word in item.split(",") if word.strip()]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


Texts = Annotated[tuple[str, ...], BeforeValidator(_one_or_many)]
Paths = Annotated[tuple[Path, ...], BeforeValidator(_one_or_many)]
Words = Annotated[tuple[str, ...], BeforeValidator(_split_commas)]


class HarvestSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    # What to read
    sources: Texts = ()
    urls: Path | None = None
    engine: str | None = None
    confirm_with: str | None = None
    session: str | None = Field(None, min_length=1, max_length=100)
    index_only: bool = False
    """Fill the embedded index and look for nothing, as `webaffix index` does."""

    # What to look for
    lang: str = "fr"
    suffix: Words = ()
    categories: tuple[Category, Category] | None = None
    lexicon: Paths = ()
    known: Paths = ()
    pairs: Paths = ()
    filters: Words = ()
    vocabulary: bool = True

    # Crawling
    depth: int = Field(0, ge=0)
    scope: Literal["site", "any"] = "site"
    include: Texts = ()
    exclude: Texts = ()
    max_pages: int | None = Field(None, ge=1)
    max_pages_per_host: int = Field(10_000, ge=1)
    allow_private: bool = False

    # Engines and archives
    pages_per_query: int = Field(20, ge=1, le=500)
    engine_index: str | None = None
    engine_field: str = "text"
    text_field: str = "text"
    commoncrawl_url: str | None = None

    # Pace and limits
    contact: str | None = None
    delay: float = Field(1.0, ge=0)
    connections: int | None = Field(None, ge=1, le=100)
    timeout: float = Field(30.0, gt=0)
    retries: int = Field(3, ge=0, le=20)
    max_bytes: int = Field(10_000_000, ge=1)
    workers: int = Field(256, ge=1, le=1000)
    jobs: int = Field(default_factory=_cores, ge=1, le=256)
    cluster: str | None = None

    @field_validator("suffix")
    @classmethod
    def _letters(cls, suffixes: tuple[str, ...]) -> tuple[str, ...]:
        cleaned = tuple(dict.fromkeys(suffix.lstrip("-").lower() for suffix in suffixes))
        if wrong := [suffix for suffix in cleaned if not suffix.isalpha()]:
            raise ValueError(f"a suffix is made of letters, and {wrong[0]!r} is not")
        return cleaned

    @field_validator("categories", mode="before")
    @classmethod
    def _base_and_word(cls, value: Any) -> Any:
        return value.split(":") if isinstance(value, str) else value

    @field_validator("contact")
    @classmethod
    def _fit_for_a_header(cls, contact: str | None) -> str | None:
        if contact is not None and not (contact.isascii() and contact.isprintable()):
            raise ValueError("it goes into the User-Agent header, so it must be printable ASCII")
        return contact

    def profile(self) -> Profile:
        return load_profile(self.lang, suffixes=self.suffix, categories=self.categories)


def settings_from(options: Mapping[str, Any]) -> HarvestSettings:
    try:
        return HarvestSettings.model_validate(options)
    except ValidationError as error:
        raise InputError(first_problem(error)) from None


def first_problem(error: ValidationError) -> str:
    """One line that names the key. It leaves the value out, which may be a secret."""
    problem = error.errors()[0]
    message = "unknown option" if problem["type"] == "extra_forbidden" else problem["msg"].removeprefix("Value error, ")
    key = ".".join(map(str, problem["loc"]))
    return f"{key}: {message}" if key else message
