"""What the scan of one page gives."""

from dataclasses import dataclass

from harvester.readers.page import NO_LINKS, Failure, Links
from storage.facts.records import Findings
from storage.index import IndexedPage


@dataclass(frozen=True, slots=True)
class ScanResult:
    """Exactly one of `findings`, `document` and `failure` is set."""

    findings: Findings | None = None
    document: IndexedPage | None = None
    failure: Failure | None = None
    links: Links = NO_LINKS
    meta: tuple[tuple[str, str], ...] = ()
    """With `links`: the lower-case name and the content of `robots`, `webaffix` and `tdm-reservation` meta tags."""
    dropped: tuple[tuple[str, int], ...] = ()
    """How much of each kind of finding was past its limit."""
