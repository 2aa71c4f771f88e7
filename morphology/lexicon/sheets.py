"""Users' text files, as editors and spreadsheets really save them."""

import csv
import gzip
import io
import re
import sys
import unicodedata
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from morphology.decoding import decode
from morphology.errors import InputError

MAX_BYTES = 512 * 2**20
MAX_LINES = 20_000_000
DELIMITERS = "\t;,|"
BINARY = re.compile("[\x00-\x08\x0e-\x19]")
COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[mK]")
INVISIBLE = "\ufeff\u200b\u2060\xad\x1a\x00"
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_bytes(path: Path | str) -> bytes:
    """The content of a file, gzipped or not; `-` is standard input."""
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif Path(path).stat().st_size > MAX_BYTES:
            raise _too_large(path)
        else:
            with Path(path).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        if data.startswith(b"\x1f\x8b"):
            with gzip.open(io.BytesIO(data)) as unzipped:
                data = unzipped.read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None
    if max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        raise InputError(f"{path} has more than the limit of {MAX_LINES:,} lines")
    if len(data) > MAX_BYTES:
        raise _too_large(path)
    return data


def _too_large(path: Path | str) -> InputError:
    return InputError(f"{path} is larger than the limit of {MAX_BYTES // 2**20} MB")


def text_of(data: bytes, path: Path | str) -> str:
    """Decoded, in NFC, without invisible characters."""
    if data.startswith(WORKBOOKS):
        raise InputError(f"{path} is a workbook or an archive: save it as CSV or as plain text")
    text = decode(data)
    if BINARY.search(text[:4096].rstrip("\0")):
        raise InputError(f"{path} is not a text file")
    text = COLOUR_CODE.sub("", text)
    for character in INVISIBLE:
        text = text.replace(character, "")
    return unicodedata.normalize("NFC", text.replace("’", "'").replace("\xa0", " ").replace("\u202f", " "))


def lines_of(text: str) -> list[str]:
    """The lines that hold data: no blank row, no `#` comment, no Markdown fence, none of Excel's `sep=` hints."""
    return [
        line
        for line in text.splitlines()
        if line.strip(' \t;,|"') and not line.startswith(("#", '"#', "```", "sep=", '"sep='))
    ]


def sample_of(lines: Sequence[str]) -> Sequence[str]:
    """Some two hundred lines from all over a file, since its top is often untypical."""
    return lines[:: len(lines) // 200 + 1]


def rows_of(lines: Sequence[str], delimiter: str = "") -> Iterator[list[str]]:
    """The trimmed cells of each line, whichever delimiter the file uses."""
    delimiter = delimiter or _delimiter(sample_of(lines))
    for line in lines:
        cells = [cell.strip() for cell in _split(line, delimiter)]
        while cells and not cells[-1]:
            cells.pop()
        while cells and not cells[0]:
            del cells[0]
        if cells:
            yield cells


def _delimiter(sample: Sequence[str]) -> str:
    """The first delimiter that most lines have, else the first that any has: a count is optional."""
    bare = [re.sub(r'"[^"\t]*"', "", line) for line in sample]
    counts = {delimiter: sum(delimiter in line for line in bare) for delimiter in DELIMITERS}
    return max(DELIMITERS, key=lambda delimiter: (counts[delimiter] > len(bare) / 2, counts[delimiter] > 0))


def _split(line: str, delimiter: str) -> list[str]:
    # Line by line, so that a lone quotation mark, which lexicons list as a word, swallows nothing.
    if '"' in line and not line.startswith('"\t'):
        try:
            return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True, strict=True))
        except csv.Error:
            pass
    return line.split(delimiter)
