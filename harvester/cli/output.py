"""Write a command's results to standard output or to a file."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import TextIO

from harvester.reports.rows import Row, cell, delimited_lines, json_lines
from morphology.errors import InputError

DRAWN_ROWS = 1000
"""A longer table is printed as plain columns, which need no second pass."""


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    TSV = "tsv"


@contextmanager
def destination(output: Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that replaces the old one only once it is whole."""
    if output is None or str(output) == "-":
        yield sys.stdout
        return
    in_place = output.is_symlink() or (output.exists() and not output.is_file())
    partial = output if in_place else output.with_name(f".{output.name}.partial")
    try:
        file = partial.open("w", encoding="utf-8", newline="")
    except OSError as error:
        raise InputError(f"cannot write {output}: {error.strerror}") from None
    try:
        with file:
            yield file
        if not in_place:
            partial.replace(output)
    finally:
        if not in_place:
            partial.unlink(missing_ok=True)


def write_rows(
    rows: Iterable[Row],
    columns: Sequence[str],
    format: Format,
    output: Path | None = None,
    *,
    title: str | None = None,
    mark: str = "",
) -> None:
    """JSON Lines gives every field of a row; the other formats give `columns`. `mark` opens a CSV or TSV file."""
    with destination(output) as file:
        if format is Format.JSONL:
            file.writelines(json_lines(rows))
        elif format is Format.TABLE:
            _write_table(iter(rows), columns, file, title)
        else:
            file.write(mark)
            file.writelines(delimited_lines(rows, columns, "," if format is Format.CSV else "\t"))


def _write_table(rows: Iterator[Row], columns: Sequence[str], file: TextIO, title: str | None) -> None:
    first = list(islice(rows, DRAWN_ROWS + 1))
    if file.isatty() and len(first) <= DRAWN_ROWS:
        _draw(first, columns, file, title)
        return
    # Nothing is wrapped or cut in a pipe, so that grep sees whole words.
    widths = [max([len(column), *(len(cell(row.get(column))) for row in first)]) for column in columns]
    if title:
        print(title, file=file)
    for part in ([dict(zip(columns, columns, strict=True))], first, rows):
        for row in part:
            cells = (cell(row.get(column)).ljust(min(width, 60)) for column, width in zip(columns, widths, strict=True))
            print("  ".join(cells).rstrip(), file=file)


def _draw(rows: Sequence[Row], columns: Sequence[str], file: TextIO, title: str | None) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, title=Text(title) if title else None, title_justify="left", pad_edge=False)
    for column in columns:
        numeric = bool(rows) and isinstance(rows[0].get(column), int | float)
        short = all(len(cell(row.get(column))) <= 28 for row in rows)
        table.add_column(column, justify="right" if numeric else "left", overflow="fold", no_wrap=short)
    for row in rows:
        # Text, not str: rich would read square brackets in harvested text as markup.
        table.add_row(*(Text(cell(row.get(column))) for column in columns))
    Console(file=file).print(table)
