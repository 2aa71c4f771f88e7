"""Rows as lines of JSON, CSV or TSV, in which harvested text stays text."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

Row = Mapping[str, Any]

# Line breaks would split a row, and escape sequences would drive the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]+")
# A spreadsheet set to French splits a line on semicolons, so a formula may also start after one.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+@]|"*-|^\s*-)""")
_LINE_BREAKS = {0x85: "\\u0085", 0x2028: "\\u2028", 0x2029: "\\u2029"}


def cell(value: Any) -> str:
    """A value as text on one line."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.3f}"
    if isinstance(value, list | tuple):
        return " ".join(map(cell, value))
    return _CONTROLS.sub(" ", str(value))


def json_lines(rows: Iterable[Row]) -> Iterator[str]:
    for row in rows:
        yield json.dumps(row, ensure_ascii=False).translate(_LINE_BREAKS) + "\n"


def delimited_lines(
    rows: Iterable[Row], columns: Sequence[str], delimiter: str, *, header: bool = True
) -> Iterator[str]:
    if header:
        yield _line(columns, delimiter)
    for row in rows:
        yield _line([_inert(row.get(column)) for column in columns], delimiter)


def _inert(value: Any) -> str:
    """An apostrophe tells a spreadsheet that what follows is not a formula."""
    return cell(value) if isinstance(value, int | float) else _FORMULA.sub(r"\1'", cell(value))


def _line(cells: Sequence[str], delimiter: str) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerow(cells)
    return buffer.getvalue()
