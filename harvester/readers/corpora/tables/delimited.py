"""CSV and TSV, in any dialect and encoding."""

import csv
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from typing import BinaryIO, NamedTuple

from harvester.readers.corpora.compression import DAMAGE
from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.tables.grid import TOP, grid_rows, names_the_text
from harvester.readers.corpora.tables.rows import table_entries
from harvester.readers.corpora.transcoding import text_lines
from harvester.readers.refusal import MAX_TEXT

_SAMPLE = 300
_NO_DELIMITER = "\x1f"


class _Dialect(NamedTuple):
    delimiter: str
    quote: str = '"'
    escape: str | None = None
    is_spaced: bool = False


def delimited_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    csv.field_size_limit(MAX_TEXT)
    sample: list[str] = []
    with suppress(*DAMAGE):
        sample.extend(line[:10_000] for line in islice(text_lines(stream, MAX_TEXT), _SAMPLE))
    dialect, width = _dialect_of(sample, corpus)

    def cells() -> Iterator[tuple[int, list[str]]]:
        for number, (row, _) in enumerate(_parsed(text_lines(stream, MAX_TEXT), dialect), 1):
            # Scripts write the text last, and often forget to quote it.
            if any(row[width:]):
                row[width - 1 :] = [dialect.delimiter.join(row[width - 1 :])]
            yield number, row

    return table_entries(lambda: grid_rows(cells(), corpus), corpus)


def _dialect_of(sample: list[str], corpus: Corpus) -> tuple[_Dialect, int]:
    """The one that finds a header and even rows, with their width. csv.Sniffer is misled by titles and by prose."""
    best, best_fit = (_Dialect(_NO_DELIMITER), 1), (False, 0.7)
    text = "".join(sample)
    for delimiter, (quote, escape) in product("\t;,|", [('"', None), ('"', "\\"), ("'", None)]):
        dialect = _Dialect(delimiter, quote, escape, f"{delimiter} {quote}" in text and delimiter + quote not in text)
        if not (rows := [(row, is_sound) for row, is_sound in _parsed(sample, dialect) if row]):
            break
        header = next((row for row, _ in rows[:TOP] if len(row) > 1 and _is_header(row, corpus)), None)
        width = len(header) if header else Counter(len(row) for row, _ in reversed(rows)).most_common(1)[0][0]
        even = sum(1 if is_sound else 0.9 for row, is_sound in rows if len(row) == width)
        fit = (header is not None, even / len(rows))
        is_prose = not header and (_is_header(sample[:1], corpus) or _follows_with_spaces(sample, delimiter))
        if width > 1 and fit > best_fit and not is_prose:
            best, best_fit = (dialect, width), fit
    return best


def _is_header(row: list[str], corpus: Corpus) -> bool:
    return names_the_text([cell for cell in row if '"' not in cell.strip().strip('"')], corpus)


def _follows_with_spaces(sample: list[str], delimiter: str) -> bool:
    """Whether each line is a sentence, in which this mark is only punctuation."""
    text = "".join(sample)
    starts = [line.partition(delimiter)[0] for line in sample if line.strip()]
    return text.count(delimiter) == text.count(f"{delimiter} ") and 2 * sum(" " in one for one in starts) > len(starts)


def _parsed(lines: Iterable[str], dialect: _Dialect) -> Iterator[tuple[list[str], bool]]:
    """Each row, and whether its quotes are sound. If not, they are text, and cannot swallow the rows that follow."""
    source = iter(lines)
    taken: list[str] = []
    again: deque[str] = deque()

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(source, ""):
            taken.append(line)
            yield line

    delimiter, quote, escape, spaced = dialect
    while True:
        try:
            for row in csv.reader(
                feed(), delimiter=delimiter, quotechar=quote, escapechar=escape, skipinitialspace=spaced, strict=True
            ):
                taken.clear()
                yield row, True
            return
        except csv.Error:
            again.extendleft(reversed(taken[1:]))
            yield taken[0].rstrip("\n").split(delimiter), False
            taken.clear()
