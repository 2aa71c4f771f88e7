"""Turn records into pages. A first look at the file chooses the fields, and a second reads it."""

import re
from collections.abc import Callable, Generator, Iterable, Iterator
from datetime import datetime, timedelta
from functools import partial
from itertools import islice
from typing import NamedTuple
from urllib.parse import quote

from harvester.readers.corpora.compression import DAMAGE
from harvester.readers.corpora.corpus import BUSY, DEFAULT_TEXT_FIELD, Corpus, Entries, Found, Notice, given
from harvester.readers.corpora.provenance import text_page, within
from harvester.readers.corpora.tables.fields import Fields, Record, day_comes_first, fields_of, is_ambiguous
from harvester.readers.dates import parse_date
from harvester.readers.refusal import Refusal

ALONE = "."
"""The kind of the one object that a JSON file is."""

_BATCH = 1_000
_GIVE_UP = 100
"""Batches without any text."""
_SAMPLE, _SAMPLED_CHARACTERS = 200, 300
_MOST_KINDS, _MOST_FIELDS = 100, 500
_SERIAL = re.compile(r"[2-5]\d{4}(?:[.,]\d+)?")
"""What a spreadsheet shows of a date that has lost its format."""


class Row(NamedTuple):
    place: str
    record: Record
    kind: str = ""
    """Rows of one kind have the same fields. In JSON, it is the path that leads to them."""
    nested: bool = False


def table_entries(rows: Callable[[], Iterable[Row]], corpus: Corpus) -> Entries:
    """`rows` reads the file from its start."""
    table = Table(corpus)
    if not (yield from table.survey(rows())):
        yield given("not-text")
        return
    for row in rows():
        yield from table.entries(row)


class Table:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        self._fields: dict[str, Fields] = {}
        self._day_first: bool | None = None
        self._has_warned = False

    def survey(self, rows: Iterable[Row]) -> Generator[Notice, None, bool]:
        """Choose the fields. Returns False for a file of settings, and refuses any other that has no clear text."""
        samples: dict[str, list[Row]] = {}
        rows = _up_to_damage(rows, samples)
        for _ in range(_GIVE_UP):
            count = sum(1 for row in islice(rows, _BATCH) if _sampled(row, samples))
            self._fields = {kind: found for kind, sample in samples.items() if (found := self._choose(sample))}
            if self._fields or count < _BATCH:
                break
            yield BUSY
        if not self._fields and list(samples) in ([], [ALONE]) and self._corpus.text_field == DEFAULT_TEXT_FIELD:
            return False
        self._check(samples)
        yield from (Notice(str(fields)) for fields in self._fields.values())
        yield from self._settle_order([row for sample in samples.values() for row in sample], rows)
        return True

    def entries(self, row: Row) -> Entries:
        """The row's page, if it has text."""
        if (
            row.kind not in self._fields
            and len(self._fields) < _MOST_KINDS
            and (late := self._choose([row], late=True))
        ):
            self._fields[row.kind] = late
            yield Notice(str(late))
        if not (fields := self._fields.get(row.kind)):
            yield BUSY
            return
        dates = [self._date(row.record.get(path, "")) for path in fields.published]
        if not (self._has_warned or any(dates)) and (written := _first(row.record, fields.published)):
            self._has_warned = True
            example = f"{written[:40]!r} at {row.place.replace('=', ' ')}"
            yield Notice(f"no date in {example}: such records are left undated; --date-field names the field", True)
        yield partial(self._page, row, fields, max(filter(None, dates), default=None))

    def _choose(self, sample: list[Row], *, late: bool = False) -> Fields | None:
        first, records = sample[0], [row.record for row in sample]
        return fields_of(records, self._corpus, nested=first.nested or late, alone=first.kind == ALONE or late)

    def _check(self, samples: dict[str, list[Row]]) -> None:
        paths = dict.fromkeys(path for sample in samples.values() for row in sample for path in row.record)
        listed, corpus = ", ".join(list(paths)[:20]), self._corpus
        if not self._fields:
            is_named = corpus.text_field != DEFAULT_TEXT_FIELD
            problem = f"no field {corpus.text_field!r}" if is_named else "no field is clearly the text"
            raise Refusal("no-text-field", f"{problem}: with --text-field, give one of {listed}")
        if corpus.date_field and not any(fields.published for fields in self._fields.values()):
            raise Refusal("no-date-field", f"no field {corpus.date_field!r}: with --date-field, give one of {listed}")

    def _settle_order(self, sample: list[Row], rest: Iterator[Row]) -> Iterator[Notice]:
        """If the sample has dates such as 03/04/2020, read on until one proves which number is the day."""
        ambiguous = ""
        for rows in (sample, rest):
            for row in rows:
                fields = self._fields.get(row.kind)
                written = _first(row.record, fields.published) if fields else ""
                if (day_first := day_comes_first(written)) is not None:
                    self._day_first = day_first
                    if day_first != self._corpus.profile.day_first:
                        yield Notice(f"dates are read with the {_first_number(day_first)} first, as in {written[:40]}")
                    return
                ambiguous = written if is_ambiguous(written) else ambiguous
                yield BUSY
            if not ambiguous:
                return
        yield Notice(
            f"dates such as {ambiguous[:40]} are read with the {_first_number(self._corpus.profile.day_first)} first"
        )

    def _date(self, written: str) -> str | None:
        if _SERIAL.fullmatch(written := written.strip()):
            written = serial_date(float(written.replace(",", ".")))
        return parse_date(written, self._corpus.profile, day_first=self._day_first) if written else None

    def _page(self, row: Row, fields: Fields, published: str | None) -> Found:
        record, corpus = row.record, self._corpus
        if not (text := _first(record, fields.text)):
            return "not-a-page"
        if corpus.is_foreign(_first(record, fields.language)):
            return "other-language"
        if len(text) > corpus.max_bytes:
            return "too-large"
        address, fetched_at = _first(record, fields.address) or _wikipedia_url(record), _first(record, fields.fetched)
        page = text_page(
            text, corpus, row.place, address=address, published=published, fetched_at=self._date(fetched_at)
        )
        return within(page, row.place) if fields.shares_addresses else page


def serial_date(days: float) -> str:
    """Spreadsheets count days from the end of 1899."""
    return str(datetime(1899, 12, 30) + timedelta(seconds=round(days * 86_400)))


def _up_to_damage(rows: Iterable[Row], samples: dict[str, list[Row]]) -> Iterator[Row]:
    """The second look reports the damage, once it has read what stands before."""
    try:
        yield from rows
    except (Refusal, *DAMAGE):
        if not samples:
            raise


def _sampled(row: Row, samples: dict[str, list[Row]]) -> Row:
    if row.record and (row.kind in samples or len(samples) < _MOST_KINDS):
        sample = samples.setdefault(row.kind, [])
        if len(sample) < _SAMPLE:
            fields = islice(row.record.items(), _MOST_FIELDS)
            sample.append(row._replace(record={path: value[:_SAMPLED_CHARACTERS] for path, value in fields}))
    return row


def _first(record: Record, paths: Iterable[str]) -> str:
    return next(filter(None, (record.get(path, "").strip() for path in paths)), "")


def _first_number(day_first: bool) -> str:
    return "day" if day_first else "month"


def _wikipedia_url(record: Record) -> str:
    """Wikimedia's search dumps give no address."""
    wiki, title = record.get("wiki", ""), record.get("title")
    if not (title and wiki.endswith("wiki") and len(wiki) <= 7) or record.get("namespace", "0") != "0":
        return ""
    return f"https://{wiki.removesuffix('wiki')}.wikipedia.org/wiki/{quote(title.replace(' ', '_'), errors='replace')}"
