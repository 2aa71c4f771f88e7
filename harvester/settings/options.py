"""The options of a harvest, the same for the command line, a configuration file, the API and Python."""

import os
import re
from collections.abc import Mapping
from hashlib import blake2b
from pathlib import Path
from typing import Annotated, Any, Literal
from unicodedata import normalize

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, field_validator

from harvester.settings.declaration import Access, Option, Paths, Role, Texts, Words, options_of
from harvester.settings.targets import Targets
from morphology.errors import InputError
from morphology.profile import Category, Profile, load_profile

DEFAULT_DB = Path("webaffix.db")
MAX_AFFIXES = 5_000

_SOURCE, _TARGET, _JUDGING, _ENGINE = Role.SOURCE, Role.TARGET, Role.JUDGING, Role.ENGINE
_CRAWL, _CORPUS, _PACE = Role.CRAWL, Role.CORPUS, Role.PACE
_FREE, _CAPPED, _CONFINED = Access.FREE, Access.CAPPED, Access.CONFINED
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]+://|commoncrawl:", re.IGNORECASE)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class HarvestSettings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    sources: Annotated[
        Texts,
        Option(
            _SOURCE,
            "SOURCE",
            "A file, a folder, an archive, the URL of a page, feed or sitemap, or commoncrawl:ID.",
            _CONFINED,
            is_path=True,
        ),
    ] = ()
    urls: Annotated[Path | None, Option(_SOURCE, "FILE", "A list of URLs, one a line.", _CONFINED, is_path=True)] = None
    engine: Annotated[
        str | None,
        Option(_SOURCE, "ENGINE", "Search local, wikipedia, mediawiki:URL, opensearch:URL or searxng:URL.", _FREE),
    ] = None
    session: Annotated[str | None, Option(_SOURCE, "NAME", "A name for the session.", _FREE)] = Field(
        None, min_length=1, max_length=100
    )
    shard: Annotated[
        str | None, Option(_SOURCE, "3/10", "Read only this share of the files, archives or hosts; see `merge`.", _FREE)
    ] = None
    index_only: Annotated[
        bool, Option(_SOURCE, "", "Only fill the embedded index, as `webaffix index` does.", _FREE, has_flag=False)
    ] = False

    lang: Annotated[str, Option(_TARGET, "CODE|FILE", "fr, en, or your own .toml profile.", _FREE, is_path=True)] = "fr"
    suffix: Annotated[Words, Option(_TARGET, "age,tion", "Wanted endings; the profile's by default.", _FREE)] = ()
    prefix: Annotated[
        Words, Option(_TARGET, "anti,cyber", "Wanted prefixes. No suffix is then sought unless it is named.", _FREE)
    ] = ()
    words: Annotated[
        Literal["suffixed", "derived"],
        Option(_TARGET, "suffixed|derived", "Words with the wanted affixes, or every derived word.", _FREE),
    ] = "suffixed"
    categories: Annotated[
        tuple[Category, Category] | None,
        Option(_TARGET, "BASE:WORD", "Parts of speech, such as adjective:noun; verb:noun by default.", _FREE),
    ] = None
    vocabulary: Annotated[bool, Option(_TARGET, "", "Keep the pages' vocabulary, for the offline modules.", _FREE)] = (
        True
    )

    lexicon: Annotated[
        Paths,
        Option(
            _JUDGING,
            "FILE",
            "The reference lexicon: DELA, Lefff, MULTEXT, UniMorph or a word list. May be repeated.",
            _CONFINED,
            is_path=True,
        ),
    ] = ()
    known: Annotated[
        Paths, Option(_JUDGING, "FILE", "More words to ignore. May be repeated.", _CONFINED, is_path=True)
    ] = ()
    dictionary: Annotated[
        Paths,
        Option(
            _JUDGING,
            "FILE",
            "A Hunspell dictionary or a list of established words. May be repeated.",
            _CONFINED,
            is_path=True,
        ),
    ] = ()
    recorded: Annotated[
        Paths,
        Option(
            _JUDGING,
            "FILE",
            "A broad list, whose words count as recorded. May be repeated.",
            _CONFINED,
            is_path=True,
        ),
    ] = ()
    pairs: Annotated[
        Paths,
        Option(
            _JUDGING,
            "FILE",
            "Known pairs to learn from: Verbaction XML, TSV or MorphyNet. May be repeated.",
            _CONFINED,
            is_path=True,
        ),
    ] = ()
    filters: Annotated[
        Words, Option(_JUDGING, "NAMES", "all, paper, none, the filters to use, or no-NAME to switch one off.", _FREE)
    ] = ()

    confirm_with: Annotated[str | None, Option(_ENGINE, "ENGINE", "Where to look for missing evidence.", _FREE)] = None
    pages_per_query: Annotated[int, Option(_ENGINE, "N", "Pages read for each sub-query.", _FREE)] = Field(
        20, ge=1, le=500
    )
    engine_index: Annotated[str | None, Option(_ENGINE, "NAME", "OpenSearch: the index.", _FREE)] = None
    engine_field: Annotated[str, Option(_ENGINE, "NAME", "OpenSearch: the unstemmed text field.", _FREE)] = "text"

    depth: Annotated[int, Option(_CRAWL, "N", "Follow links this far; 0 reads just the given URLs.", _FREE)] = Field(
        0, ge=0
    )
    scope: Annotated[
        Literal["site", "any"], Option(_CRAWL, "site|any", "Follow links on the seed's site, or anywhere.", _FREE)
    ] = "site"
    find_feeds: Annotated[bool, Option(_CRAWL, "", "Read the feeds that the given pages announce.", _FREE)] = False
    include: Annotated[Texts, Option(_CRAWL, "PATTERN", "Follow only URLs that match. May be repeated.", _FREE)] = ()
    exclude: Annotated[Texts, Option(_CRAWL, "PATTERN", "Never follow URLs that match. May be repeated.", _FREE)] = ()
    max_pages_per_host: Annotated[
        int, Option(_CRAWL, "N", "Follow links to at most this many pages of one host.", _FREE)
    ] = Field(10_000, ge=1)

    text_field: Annotated[
        str, Option(_CORPUS, "NAME", "The column, key or element that holds the text, if not the one found.", _FREE)
    ] = "text"
    date_field: Annotated[
        str | None, Option(_CORPUS, "NAME", "The one that holds the date of publication, if not the one found.", _FREE)
    ] = None
    commoncrawl_url: Annotated[str | None, Option(_CORPUS, "URL", "A mirror of Common Crawl's data server.", _FREE)] = (
        None
    )

    max_pages: Annotated[int | None, Option(_PACE, "N", "End the session after this many pages.", _FREE)] = Field(
        None, ge=1
    )
    contact: Annotated[
        str | None, Option(_PACE, "URL_OR_MAIL", "How sites can reach you; sent in the User-Agent.", _FREE)
    ] = None
    delay: Annotated[float, Option(_PACE, "SECONDS", "The pause between requests to one host.", _FREE)] = Field(
        1.0, ge=0
    )
    connections: Annotated[int | None, Option(_PACE, "N", "Requests to one host at a time.", _FREE)] = Field(
        None, ge=1, le=100
    )
    timeout: Annotated[float, Option(_PACE, "SECONDS", "The time allowed for one request.", _FREE)] = Field(30.0, gt=0)
    retries: Annotated[int, Option(_PACE, "N", "Further tries after a passing failure.", _FREE)] = Field(3, ge=0, le=20)
    max_bytes: Annotated[int, Option(_PACE, "N", "The largest page, once decompressed.", _CAPPED)] = Field(
        10_000_000, ge=1
    )
    workers: Annotated[int, Option(_PACE, "N", "Requests at a time, over all hosts.", _CAPPED)] = Field(
        256, ge=1, le=1000
    )
    jobs: Annotated[int, Option(_PACE, "N", "Processes to work with; one for each core by default.", _CAPPED)] = Field(
        default_factory=_cores, ge=1, le=256
    )
    cluster: Annotated[str | None, Option(_PACE, "ADDRESS", "Scan archives and files on this Dask scheduler.")] = None
    ca_file: Annotated[
        Path | None, Option(_PACE, "FILE", "Certificates to trust beside the system's, in PEM format.", is_path=True)
    ] = None
    allow_private: Annotated[bool, Option(_PACE, "", "Let links lead to private addresses.")] = False

    @field_validator("suffix", "prefix")
    @classmethod
    def _letters(cls, affixes: tuple[str, ...], about: ValidationInfo) -> tuple[str, ...]:
        if len(affixes) > MAX_AFFIXES:
            raise ValueError(f"more than the limit of {MAX_AFFIXES:,}; --words derived takes every affix")
        cleaned = tuple(dict.fromkeys(normalize("NFC", affix).strip("-").lower() for affix in affixes))
        if wrong := [affix for affix in cleaned if not affix.isalpha()]:
            raise ValueError(f"a {about.field_name} is made of letters, and {wrong[0]!r} is not")
        return cleaned

    @field_validator("categories", mode="before")
    @classmethod
    def _base_and_word(cls, value: Any) -> Any:
        return value.split(":") if isinstance(value, str) else value

    @field_validator("shard")
    @classmethod
    def _one_of_several(cls, shard: str | None) -> str | None:
        parts = re.fullmatch(r" *([0-9]{1,6}) */ *([0-9]{1,6}) *", shard or "")
        if shard is not None and not (parts and 1 <= int(parts[1]) <= int(parts[2])):
            raise ValueError("give its number and their count, from 1/10 to 10/10")
        return f"{int(parts[1])}/{int(parts[2])}" if parts else None

    @field_validator("contact")
    @classmethod
    def _fit_for_a_header(cls, contact: str | None) -> str | None:
        if contact is not None and not (contact.isascii() and contact.isprintable()):
            raise ValueError("it goes into the User-Agent header, so it must be printable ASCII")
        return contact

    def profile(self) -> Profile:
        return load_profile(self.lang, suffixes=self.suffix, categories=self.categories)

    def targets(self) -> Targets:
        everything = self.words == "derived"
        prefixes_alone = self.prefix and not self.suffix and not everything
        return Targets(() if prefixes_alone else self.profile().suffixes, self.prefix, everything)

    def is_ours(self, name: str) -> bool:
        """Whether a file, an archive or a host falls to this shard. Every machine gives the same answer."""
        if self.shard is None:
            return True
        number, count = map(int, self.shard.split("/"))
        # macOS may spell a file's accents apart from their letters.
        digest = blake2b(normalize("NFC", name).encode(errors="replace"), digest_size=8).digest()
        return int.from_bytes(digest) % count == number - 1

    def lists(self) -> dict[str, tuple[Path, ...]]:
        """The files that words are judged by."""
        return {name: getattr(self, name) for name in ("lexicon", "known", "dictionary", "recorded", "pairs")}


OPTIONS = options_of(HarvestSettings)


def names_with(*traits: Role | Access) -> tuple[str, ...]:
    """The options of a harvest that have one of these roles, or one of these kinds of access."""
    return tuple(name for name, option in OPTIONS.items() if option.role in traits or option.access in traits)


def is_path(source: str) -> bool:
    return not _SCHEME.match(source)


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
