"""Undo a Content-Encoding without ever holding much more than the size limit."""

import sys
import zlib
from collections.abc import Callable

import brotli

from harvester.errors import TaskError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

ACCEPTED = "gzip, deflate, br"
GZIP_MAGIC = b"\x1f\x8b"
_MOST_LAYERS = 3
_MOST_MEMBERS = 100


def decompress(body: bytes, encoding: str, limit: int) -> bytes:
    """A result longer than `limit` was cut short. Names that are no encoding (`UTF-8`, `none`) are ignored."""
    names = [name for name in map(str.strip, encoding.lower().split(",")) if name in _DECODERS]
    if len(names) > _MOST_LAYERS:
        raise TaskError("bad-encoding", f"compressed {len(names)} times over")
    for name in reversed(names):
        try:
            body = _DECODERS[name](body, limit + 1)
        except (zlib.error, brotli.error, zstd.ZstdError):
            raise TaskError("bad-encoding", f"the body is not valid {name}") from None
    return body


def gunzip(body: bytes, size: int) -> bytes:
    """The first `size` bytes. Like a browser, it forgives a missing trailer; a plain body is returned as it is."""
    if not body.startswith(GZIP_MAGIC):
        return body
    plain = b""
    for _ in range(_MOST_MEMBERS):
        member = zlib.decompressobj(16 + zlib.MAX_WBITS)
        plain += member.decompress(body, size - len(plain))
        body = member.unused_data
        if len(plain) >= size or not body.startswith(GZIP_MAGIC):
            return plain
    raise zlib.error("too many members")


def _inflate(body: bytes, size: int) -> bytes:
    try:
        return zlib.decompressobj().decompress(body, size)
    except zlib.error:
        return zlib.decompressobj(-zlib.MAX_WBITS).decompress(body, size)


def _unbrotli(body: bytes, size: int) -> bytes:
    return bytes(brotli.Decompressor().process(body, output_buffer_limit=size))


def _unzstd(body: bytes, size: int) -> bytes:
    return zstd.ZstdDecompressor().decompress(body, size)


_DECODERS: dict[str, Callable[[bytes, int], bytes]] = {
    "gzip": gunzip,
    "x-gzip": gunzip,
    "deflate": _inflate,
    "br": _unbrotli,
    "zstd": _unzstd,
}
