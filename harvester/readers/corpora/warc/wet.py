"""Skim a WET file: of a record in another language, only the header is decompressed.

Each record is a gzip member, which ends with its own size (RFC 1952, section 2.3.1). If that size stands just
before the start of another member, and is the one that the header gives, then this member is one whole record.
"""

import re
import zlib
from collections.abc import Generator
from functools import lru_cache, partial
from typing import BinaryIO

from harvester.readers.corpora.compression import GZIP
from harvester.readers.corpora.corpus import Corpus, Entry, given
from harvester.readers.corpora.warc.boundaries import VERSION
from harvester.readers.corpora.warc.payload import page_of

_BLOCK = 1 << 16
_USUAL_HEADER, _LONGEST_HEADER = 640, 8192
_MEMBER = GZIP + b"\0"
_GAP = b"\r\n\r\n"
_TYPE = re.compile(rb"\nWARC-Type: (conversion|warcinfo)\r")
_LENGTH = re.compile(rb"\nContent-Length: (\d{1,9})\r")
_LANGUAGES = re.compile(rb"\nWARC-Identified-Content-Language: ([a-z,]+)\r")
_OTHER_LANGUAGE, _NOT_A_PAGE = given("other-language"), given("not-a-page")


def skimmed(raw: BinaryIO, corpus: Corpus) -> Generator[Entry, None, int]:
    """Returns the position of the last record, or of the first that is at all unusual, for the full reader."""
    buffer, offset, start, wanted = b"", 0, 0, corpus.languages
    while True:
        if len(buffer) - start < _BLOCK:
            buffer, offset, start = buffer[start:] + raw.read(_BLOCK), offset + start, 0
        header = _header(buffer, start)
        kind, length = _TYPE.search(header), _LENGTH.search(header)
        if not (kind and length) or (size := len(header) + int(length[1]) + len(_GAP)) > corpus.max_bytes:
            return offset + start
        # Deflate never swells its input by this much.
        reach = start + size + size // 8 + _LONGEST_HEADER
        if reach > len(buffer):
            buffer += raw.read(reach - len(buffer))
        end = buffer.find(_MEMBER, start + 1, reach)
        if end < 0 or buffer[end - 4 : end] != size.to_bytes(4, "little"):
            return offset + start
        languages = _LANGUAGES.search(header)
        if languages and not _is_wanted(languages[1], wanted):
            yield _OTHER_LANGUAGE
        elif (record := _whole(buffer[start:end], size)) is None:
            return offset + start
        elif kind[1] == b"warcinfo":
            yield _NOT_A_PAGE
        else:
            yield partial(page_of, _fields(header), record[len(header) : -len(_GAP)], corpus)
        start = end


def _header(buffer: bytes, start: int) -> bytes:
    for size in (_USUAL_HEADER, _LONGEST_HEADER):
        try:
            head = zlib.decompressobj(31).decompress(buffer[start : start + 2 * size], size)
        except zlib.error:
            break
        if head.startswith(VERSION) and (gap := head.find(_GAP)) > 0:
            return head[: gap + len(_GAP)]
    return b""


def _whole(member: bytes, size: int) -> bytes | None:
    inflater = zlib.decompressobj(31)
    try:
        record = inflater.decompress(member, size + 1)
    except zlib.error:
        return None
    return record if inflater.eof and not inflater.unused_data and len(record) == size else None


@lru_cache(maxsize=4096)
def _is_wanted(listed: bytes, wanted: frozenset[str]) -> bool:
    return not wanted.isdisjoint(listed.decode().split(","))


def _fields(header: bytes) -> dict[str, str]:
    lines = (line.partition(":") for line in header.decode(errors="replace").split("\r\n"))
    return {name.lower(): value.strip() for name, _, value in lines}
