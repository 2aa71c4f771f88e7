"""Gather the sentences of an annotated corpus into pages, each within one of its texts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Self

from harvester.readers.corpora.corpus import Corpus, Entries, Notice, given
from harvester.readers.corpora.provenance import text_page, within
from harvester.readers.corpora.tables import names
from harvester.readers.corpora.text import PART
from harvester.readers.dates import parse_date


@dataclass(frozen=True, slots=True)
class Metadata:
    """What a corpus says of one of its texts, as it is written."""

    date: str = ""
    address: str = ""
    language: str = ""

    def updated(self, fields: Mapping[str, str], corpus: Corpus) -> Self:
        found = {role: value.strip() for name, value in fields.items() if (role := role_of(name, corpus))}
        if "date" not in found and not corpus.date_field and (year := fields.get("year")):
            parts = (fields.get(name, "") for name in ("month", "day"))
            found["date"] = "-".join([year, *(part.zfill(2) for part in parts if part)])
        if not found.get("address", "").startswith("http"):
            found.pop("address", None)
        return replace(self, **found) if found else self


def role_of(name: str, corpus: Corpus) -> str | None:
    """The field of `Metadata` that this name stands for."""
    if names.is_called(name, corpus.date_field) if corpus.date_field else names.is_published_name(name):
        return "date"
    return "address" if names.is_address_name(name) else "language" if names.is_language_name(name) else None


class Pages:
    """Makes the pages of one file."""

    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._count = 0
        self._last_address = ""
        self._has_warned = False

    def of(self, text: str, metadata: Metadata) -> Entries:
        if not text.strip():
            return
        self._count += 1
        corpus, place = self._corpus, f"text={self._count}"
        if corpus.is_foreign(metadata.language):
            yield given("other-language")
            return
        published = parse_date(metadata.date, corpus.profile) if metadata.date else None
        if metadata.date and not (published or self._has_warned):
            self._has_warned = True
            yield Notice(f"no date in {metadata.date[:40]!r}: such texts are left undated", True)
        page = text_page(text, corpus, place, address=metadata.address, published=published)
        yield given(within(page, place) if metadata.address == self._last_address else page)
        self._last_address = metadata.address


def sentence_entries(sentences: Iterable[tuple[str, Metadata]], corpus: Corpus) -> Entries:
    """The sentences of one text share one `Metadata` object."""
    pages, text, current = Pages(corpus), "", Metadata()
    try:
        for sentence, metadata in sentences:
            if metadata is not current or len(text) > PART:
                yield from pages.of(text, current)
                text, current = "", metadata
            text += f"{sentence}\n\n"
    except Exception:
        # What stands before a fault is whole.
        yield from pages.of(text, current)
        raise
    yield from pages.of(text, current)
