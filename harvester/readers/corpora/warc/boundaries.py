"""Find where a WARC record starts, from any place in the file."""

import zlib
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO

from harvester.readers.corpora.compression import GZIP

VERSION = b"WARC/1."
SLICE = 8 << 20
_BLOCK = 1 << 16
_HEAD = 4096


def slices(path: Path) -> list[tuple[int, int]]:
    """Stretches of a large gzipped WARC that can be read apart, so that one file keeps all cores busy.

    There are none for any other file. If it cannot be opened, its reader will say why.
    """
    with suppress(OSError), path.open("rb") as raw:
        size, head = path.stat().st_size, raw.read(_HEAD)
        if head.startswith(GZIP) and _starts_a_record(head):
            found = (next_record(raw, place, GZIP, place + SLICE) for place in range(SLICE, size, SLICE))
            if cuts := sorted(set(filter(None, found))):
                return list(pairwise([0, *cuts, size]))
    return []


def next_record(raw: BinaryIO, position: int, mark: bytes, until: int | None = None) -> int | None:
    """Where the next whole record starts: at a version line, or at a gzip member that holds one."""
    while until is None or position < until:
        raw.seek(position)
        block = raw.read(_BLOCK + _HEAD)
        found = block.find(mark)
        while 0 <= found < _BLOCK:
            if _starts_a_record(block[found : found + _HEAD]):
                return position + found
            found = block.find(mark, found + 1)
        if len(block) <= _BLOCK:
            break
        position += _BLOCK
    return None


def _starts_a_record(data: bytes) -> bool:
    if data.startswith(GZIP):
        try:
            data = zlib.decompressobj(31).decompress(data, 64)
        except zlib.error:
            return False
    return data.startswith(VERSION) and data[8:10] in (b"\r\n", b"\nW", b"\nC")
