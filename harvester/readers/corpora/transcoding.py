"""Read a stream of any length as text, whatever its encoding."""

import codecs
import io
from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

from harvester.readers.corpora.compression import peek
from harvester.readers.lines import wide_encoding
from harvester.readers.refusal import check_size
from morphology.decoding import decode

_BLOCK = 1 << 16
_LONGEST_RUN = 1 << 20
# In every encoding but the wide ones, these bytes are whole characters. They also stand outside XML's delimiters.
_BOUNDARIES = (b"\n", b" ", b",", b"/")


def chunks_of(stream: BinaryIO, declared: str | None = None) -> Iterator[str]:
    """From the stream's start. Each chunk is decoded apart, since a file may begin with a long run of ASCII."""
    blocks = _narrow_blocks(stream)
    rest = next(blocks, b"")
    for block in blocks:
        end = next(filter(None, (rest.rfind(mark) + 1 for mark in _BOUNDARIES)), len(rest) * (len(rest) > _LONGEST_RUN))
        yield decode(rest[:end], declared)
        rest = rest[end:] + block
    yield decode(rest, declared)


def _narrow_blocks(stream: BinaryIO) -> Iterator[bytes]:
    stream.seek(0)
    wide = wide_encoding(peek(stream, 64))
    blocks = iter(partial(stream.read, _BLOCK), b"")
    return (text.encode(errors="replace") for text in codecs.iterdecode(blocks, wide, "replace")) if wide else blocks


def text_lines(stream: BinaryIO, longest: int) -> Iterator[str]:
    """Each line ends in a line feed, whatever ended it in the file."""
    newlines, rest = io.IncrementalNewlineDecoder(None, translate=True), ""
    for chunk in chunks_of(stream):
        *lines, rest = (rest + newlines.decode(chunk)).split("\n")
        yield from (f"{line}\n" for line in lines)
        check_size(len(rest), longest, "characters in a line")
    if rest:
        yield f"{rest}\n"
