"""Read a reply's body within the limits on its size and its speed."""

import time
from typing import TYPE_CHECKING

from harvester.errors import TaskError, TransientError
from harvester.fetch.compression import decompress

if TYPE_CHECKING:
    from aiohttp import ClientResponse

DRIP_SECONDS, DRIP_CHUNKS, DRIP_RATE = 3.0, 4, 200
"""A body drips when, after that long and that many pieces, it has come at fewer bytes a second than that."""


async def read_body(response: "ClientResponse", limit: int) -> bytes:
    """The decompressed body. One that is longer than `limit` was cut short."""
    chunks: list[bytes] = []
    size, start = 0, 0.0
    while size <= limit and (chunk := await response.content.readany()):
        chunks.append(chunk)
        size += len(chunk)
        if response.content.at_eof():
            break
        start = start or time.monotonic()
        if len(chunks) >= DRIP_CHUNKS and time.monotonic() - start > max(DRIP_SECONDS, size / DRIP_RATE):
            raise TransientError("timeout", f"the body comes at under {DRIP_RATE} bytes a second")
    body = decompress(b"".join(chunks), ",".join(response.headers.getall("Content-Encoding", ())), limit)
    if size > limit >= len(body):
        raise too_large(limit)
    return body


def too_large(limit: int) -> TaskError:
    return TaskError("too-large", f"over {limit:,} bytes")
