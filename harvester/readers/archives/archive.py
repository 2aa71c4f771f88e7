"""An archive to read, and the entries that its readers give."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from harvester.readers.page import Failure, Page
from morphology.profile import Profile

_NAME = re.compile(
    r"\.((warc|wet|wat|jsonl|ndjson|tar)(\.(gz|bz2|xz|zstd?))?|json\.(gz|bz2|xz|zstd?)|txt\.(bz2|xz|zstd?)|tgz)$",
    re.IGNORECASE,
)


def is_archive_name(name: str) -> bool:
    return bool(_NAME.search(name))


def is_text_name(name: str) -> bool:
    return bool(re.search(r"\.txt(\.(gz|bz2|xz|zstd?))?$", name, re.IGNORECASE))


@dataclass(frozen=True, slots=True)
class Archive:
    url: str
    """`file:`, `http:` or `https:`."""
    site: str
    """The site of the pages that name none."""
    languages: frozenset[str]
    """The wanted language, in two letters and in three."""
    text_field: str
    max_bytes: int
    index: bool
    profile: Profile


Entry = Callable[[], Page | Failure | str]
"""A record, not decoded yet. Calling it gives the page, a failure, or the reason for which it is skipped.

It must be called, if at all, before the next one is asked for.
"""


def given(result: Page | Failure | str) -> Entry:
    return lambda: result
