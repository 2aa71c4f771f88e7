"""Read a file of any length line by line, whatever its encoding and its line ends."""

import io
from collections.abc import Iterator
from typing import BinaryIO

from morphology.decoding import MARKS, unmarked_wide


def lines_of(stream: BinaryIO, longest: int) -> Iterator[bytes | None]:
    """UTF-16 and UTF-32 come out as UTF-8, and other encodings as they are. A line that is too long is None."""
    wide = wide_encoding(stream.read(64))
    stream.seek(0)
    text = io.TextIOWrapper(stream, wide or "latin-1", errors="replace", newline="")
    try:
        while line := text.readline(longest + 1):
            if len(line) <= longest:
                yield line.encode("utf-8" if wide else "latin-1")
                continue
            while line and not line.endswith(("\n", "\r")):
                line = text.readline(1 << 20)
            yield None
    finally:
        if not stream.closed:
            text.detach()


def wide_encoding(head: bytes) -> str | None:
    """With a byte-order mark, the codec that also drops it."""
    marked = (name.removesuffix("-le").removesuffix("-be") for mark, name in MARKS if head.startswith(mark))
    return next(marked, None) or unmarked_wide(head)
