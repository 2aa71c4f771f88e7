"""XLSX, sheet by sheet. The libraries keep all of a workbook's text in memory, so this one keeps it on the disk."""

import re
import struct
from collections.abc import Iterator
from functools import partial
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZipFile

from harvester.readers.corpora.corpus import BUSY, Corpus, Entries, Notice
from harvester.readers.corpora.markup import End, Start, events_of
from harvester.readers.corpora.tables.grid import grid_rows
from harvester.readers.corpora.tables.rows import Row, serial_date, table_entries
from harvester.readers.corpora.zips import open_member
from harvester.readers.refusal import MAX_TEXT, Refusal, check_size

_SHEET = re.compile(r"xl/worksheets/([^/]+)\.xml")
_STRINGS, _STYLES = "xl/sharedStrings.xml", "xl/styles.xml"
# ECMA-376, part 1, section 18.8.30
_DATE_FORMATS = frozenset({"14", "15", "16", "17", "22"})
_DATE_CODE = re.compile(r'(?:"[^"]*"|\[[^]]*\]|\\.|[^"\[\\dy])*+[dy]', re.IGNORECASE)
_DAYS_TO_1904 = 1462
_ESCAPE = re.compile(r"_x(00[01][0-9A-F])_")
_COLUMN = re.compile(r"[A-Z]{1,3}")
_SPAN = struct.Struct("<QQ")


def xlsx_entries(bundle: ZipFile, corpus: Corpus) -> Entries:
    with TemporaryFile() as texts, TemporaryFile() as spans:
        book = _Workbook(bundle, texts, spans)
        yield from book.store_strings()
        refusals = []
        sheets = sorted(filter(None, map(_SHEET.fullmatch, bundle.namelist())), key=lambda sheet: sheet[1])
        for sheet in sheets:
            try:
                yield from table_entries(partial(book.rows, sheet[0], f"{sheet[1]}:", corpus), corpus)
            except Refusal as refusal:
                if not refusal.reason.endswith("-field"):
                    raise
                refusals.append((sheet[1], refusal))
        if refusals and len(refusals) == len(sheets):
            raise refusals[0][1]
        yield from (Notice(f"{name} is not read: {refusal.detail}", True) for name, refusal in refusals)


class _Workbook:
    def __init__(self, bundle: ZipFile, texts: IO[bytes], spans: IO[bytes]) -> None:
        self._bundle, self._texts, self._spans = bundle, texts, spans
        is_1904 = any(tag.attributes.get("date1904") in ("1", "true") for tag in self._tags("xl/workbook.xml"))
        self._offset = _DAYS_TO_1904 if is_1904 else 0
        self._date_styles = self._find_date_styles()

    def store_strings(self) -> Iterator[Notice]:
        if _STRINGS not in self._bundle.namelist():
            return
        for _, text in self._values(_STRINGS, "si"):
            self._spans.write(_SPAN.pack(self._texts.tell(), self._texts.write(text.encode())))
            yield BUSY

    def rows(self, member: str, name: str, corpus: Corpus) -> Iterator[Row]:
        return grid_rows(self._cells(member), corpus, name)

    def _cells(self, member: str) -> Iterator[tuple[int, list[str]]]:
        number, row = 0, list[str]()
        try:
            for start, value in self._values(member, "c"):
                if start.tag == "row":
                    yield number, row
                    number, row = int(start.attributes.get("r", number + 1)), []
                elif value:
                    row += [""] * (_column_of(start.attributes.get("r", "")) - len(row))
                    row.append(self._written(value, start.attributes))
        except (ValueError, struct.error) as error:
            raise Refusal("damaged-archive", f"XLSX, row {number}: {error}") from None
        yield number, row

    def _written(self, value: str, cell: dict[str, str]) -> str:
        kind = cell.get("t", "n")
        if kind == "s":
            self._spans.seek(int(value) * _SPAN.size)
            start, size = _SPAN.unpack(self._spans.read(_SPAN.size))
            self._texts.seek(start)
            return self._texts.read(size).decode()
        if kind == "n" and cell.get("s", "0") in self._date_styles and 0 < float(value) < 100_000:
            return serial_date(float(value) + self._offset)
        return value

    def _values(self, member: str, holder: str) -> Iterator[tuple[Start, str]]:
        """The text of each `holder` element, without formulas and phonetic hints. The start of a row is given too."""
        start, text, is_value, is_hint = Start(holder, {}), "", False, False
        for event in events_of(open_member(self._bundle, member)):
            if isinstance(event, str):
                text += event * (is_value and not is_hint)
                check_size(len(text), MAX_TEXT, "characters in a cell")
            elif event.tag in ("t", "v"):
                is_value = isinstance(event, Start)
            elif event.tag == "rph":
                is_hint = isinstance(event, Start)
            elif isinstance(event, End):
                if event.tag == holder:
                    yield start, _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
            elif event.tag == holder:
                start, text = event, ""
            elif event.tag == "row":
                yield event, ""

    def _tags(self, member: str) -> Iterator[Start]:
        return (event for event in events_of(open_member(self._bundle, member)) if isinstance(event, Start))

    def _find_date_styles(self) -> set[str]:
        """A date is a number of days, and only its style says so."""
        formats, styles = set(_DATE_FORMATS), list[str]()
        for tag, attributes in self._tags(_STYLES) if _STYLES in self._bundle.namelist() else ():
            if tag == "numfmt" and _DATE_CODE.match(attributes.get("formatcode", "")):
                formats.add(attributes.get("numfmtid", ""))
            elif tag == "cellxfs":
                styles = []
            elif tag == "xf":
                styles.append(attributes.get("numfmtid", "0"))
        return {str(number) for number, style in enumerate(styles) if style in formats}


def _column_of(reference: str) -> int:
    """From 0, as in `A1`."""
    letters = _COLUMN.match(reference)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[0][::-1])) - 1 if letters else 0
