"""Mend the replies that a browser reads and aiohttp's parser refuses.

It drops malformed header lines, a Content-Length that is repeated or stands beside chunks, and bytes past the length.
A connection carries one reply, so what is dropped cannot pass for the next.
"""

import asyncio
import logging
import re
from functools import partial
from importlib.metadata import version
from ssl import SSLContext

from aiohttp import TCPConnector
from aiohttp.abc import AbstractResolver
from aiohttp.client_proto import ResponseHandler

log = logging.getLogger(__name__)

_HOOK = "_factory"
_LONGEST_HEAD = 256 * 1024
_END_OF_HEAD = re.compile(rb"\r?\n\r?\n")
_HEADER = re.compile(rb"([!#-'*+.0-9A-Z^-z|~-]+)[ \t]*:([^\0\r]*)")
_LENGTH = re.compile(rb"\s*([0-9]{1,15})\s*(?:,|$)")


class LenientConnector(TCPConnector):
    def __init__(self, resolver: AbstractResolver, tls: SSLContext | bool) -> None:
        super().__init__(limit=0, resolver=resolver, ssl=tls, force_close=True)
        # aiohttp has no public way to see a reply before its parser does.
        if not hasattr(self, _HOOK):
            log.warning(
                "With aiohttp %s, replies that break HTTP cannot be mended: upgrade webaffix", version("aiohttp")
            )
        setattr(self, _HOOK, partial(_Mender, loop=asyncio.get_running_loop()))


class _Mender(ResponseHandler):
    _head: bytes | None = b""
    _left: int | None = None

    def data_received(self, data: bytes) -> None:
        if self._head is not None:
            data = self._head + data
            if end := _END_OF_HEAD.search(data):
                head, self._left = _mended(data[: end.start()])
                super().data_received(head)
                data = data[end.end() :]
            elif len(data) < _LONGEST_HEAD:
                self._head = data
                return
            self._head = None
        if self._left is not None:
            data = data[: self._left]
            self._left -= len(data)
        super().data_received(data)


def _mended(head: bytes) -> tuple[bytes, int | None]:
    """The head, and the body's length if it states one."""
    status, *lines = head.strip().splitlines() or [b""]
    headers = [(found[1].lower(), found[2]) for line in lines if (found := _HEADER.fullmatch(line))]
    lengths = (_LENGTH.match(value) for name, value in headers if name == b"content-length")
    length = next((int(found[1]) for found in lengths if found), None)
    chunked = any(name == b"transfer-encoding" and b"chunked" in value.lower() for name, value in headers)
    kept = [b":".join(header) for header in headers if header[0] not in (b"content-length", b"transfer-encoding")]
    if chunked:
        kept.append(b"transfer-encoding: chunked")
    elif length is not None:
        kept.append(b"content-length: %d" % length)
    return b"\r\n".join([status, *kept, b"", b""]), None if chunked else length
