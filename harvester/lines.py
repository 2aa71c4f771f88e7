"""Read a file of any length line by line, whatever its encoding and its line ends."""

import codecs
import io
from collections.abc import Iterator
from typing import BinaryIO

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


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
    if marked := next((name for mark, name in _MARKS.items() if head.startswith(mark)), None):
        return marked
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return None
