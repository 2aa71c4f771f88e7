"""Undo a file's compression, which its first bytes name."""

import bz2
import gzip
import io
import lzma
import sys
import zlib
from contextlib import suppress
from typing import BinaryIO, cast

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

GZIP = b"\x1f\x8b\x08"
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zstd.ZstdError)
"""What a decompressor raises on a file that is cut short or corrupt."""

_ZSTD_LONG_WINDOW = {zstd.DecompressionParameter.window_log_max: 31}


def peek(stream: BinaryIO, size: int) -> bytes:
    start = stream.tell()
    head = stream.read(size)
    stream.seek(start)
    return head


def decompressed(raw: BinaryIO) -> BinaryIO:
    """The stream itself if it is not compressed. Closing the result leaves `raw` open."""
    head = peek(raw, 6)
    opened: io.IOBase
    if head.startswith(GZIP):
        opened = gzip.GzipFile(fileobj=raw, mode="rb")
    elif head.startswith(b"BZh"):
        opened = bz2.BZ2File(raw)
    elif head.startswith(b"\xfd7zXZ"):
        opened = lzma.LZMAFile(raw)  # noqa: SIM115
    elif head.startswith(b"\x28\xb5\x2f\xfd") or head[1:4] == b"\x2a\x4d\x18":
        opened = zstd.ZstdFile(raw, options=_ZSTD_LONG_WINDOW)  # type: ignore[arg-type]
    else:
        return raw
    return cast(BinaryIO, opened)


def first_bytes(raw: BinaryIO, size: int) -> bytes:
    """The start of the content, up to any damage, which is left for the reader to find. The stream is rewound."""
    head = b""
    with suppress(*DAMAGE):
        stream = cast(io.BufferedIOBase, decompressed(raw))
        while len(head) < size and (more := stream.read1(size - len(head))):
            head += more
    raw.seek(0)
    return head
