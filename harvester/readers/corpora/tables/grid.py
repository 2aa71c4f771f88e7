"""Find the header of a grid of cells, below any title, and name each row's cells by it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from statistics import median_high

from harvester.readers.corpora.corpus import Corpus
from harvester.readers.corpora.tables.names import is_called, is_text_name
from harvester.readers.corpora.tables.rows import Row

TOP = 50
"""The rows among which the header is looked for."""
_VALUE = re.compile(r"[\d\W]+$|https?:|\d{4}-\d|(?:\S+\s+){3}.*[.!…]$")


def grid_rows(cells: Iterable[tuple[int, list[str]]], corpus: Corpus, sheet: str = "") -> Iterator[Row]:
    """`cells` gives each row with its number. Columns that have no name are known by theirs, from 1."""
    filled = ((number, row) for number, row in cells if any(map(str.strip, row)))
    if not (top := list(islice(filled, TOP))):
        return
    start, header = _header([row for _, row in top], corpus)
    for number, row in chain(top[start:], filled):
        header += [str(column + 1) for column in range(len(header), len(row))]
        yield Row(f"{sheet}row={number}", dict(zip(header, row, strict=False)), sheet)


def names_the_text(row: Sequence[str], corpus: Corpus) -> bool:
    short = (cell for cell in row if 0 < len(cell) < 200 and not cell.endswith(".") and not cell.isdigit())
    return any(is_text_name(cell) or is_called(cell, corpus.text_field) for cell in short)


def _header(top: list[list[str]], corpus: Corpus) -> tuple[int, list[str]]:
    """Where the data starts, and the names of its columns."""
    widths = [sum(bool(cell.strip()) for cell in row) for row in top]
    usual = median_high(widths)
    wide = [number for number, width in enumerate(widths) if 2 * width > usual]
    names = [number for number in wide if not any(_VALUE.match(cell.strip()[:300]) for cell in top[number])]
    start = next((number for number in names if names_the_text(top[number], corpus)), wide[0])
    if start not in names and not names_the_text(top[start], corpus):
        return start, []
    header: dict[str, None] = {}
    for column, cell in enumerate(top[start], 1):
        name = " ".join(cell.split()) or str(column)
        header[f"{name} {column}" if name in header else name] = None
    return start + 1, list(header)
