"""Serve a folder's HTML from memory at /0, /1…, as cheaply as possible: the server shares the cores with its client."""

import asyncio
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import uvloop

from benchmarks.corpus import html_of

_REPLY = b"HTTP/1.1 %s\r\nContent-Type: text/html\r\nContent-Length: %d\r\n\r\n%s"


@contextmanager
def serving(pages: Path) -> Iterator[str]:
    """The server's URL. Numbers past the last page start again from the first."""
    with subprocess.Popen([sys.executable, "-m", __name__, pages], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f"http://127.0.0.1:{int(server.stdout.readline())}"
        finally:
            server.kill()


def busy_seconds(url: str) -> float:
    """From the first request for a page to the last, since this was last asked."""
    return float(build_opener(ProxyHandler({})).open(f"{url}/span").read())


class _Connection(asyncio.Protocol):
    def __init__(self, replies: list[bytes], moments: list[float]) -> None:
        self._replies = replies
        self._moments = moments
        self._received = b""

    def connection_made(self, transport: asyncio.Transport) -> None:
        self._transport = transport

    def data_received(self, data: bytes) -> None:
        *requests, self._received = (self._received + data).split(b"\r\n\r\n")
        for request in requests:
            self._transport.write(self._reply(request.split(b" ", 2)[1][1:]))

    def _reply(self, name: bytes) -> bytes:
        if name.isdigit():
            self._moments.append(time.perf_counter())
            return self._replies[int(name) % len(self._replies)]
        if name == b"span":
            span = b"%f" % (self._moments[-1] - self._moments[0])
            self._moments.clear()
            return _REPLY % (b"200 OK", len(span), span)
        return _REPLY % (b"404 Not Found", 0, b"")


async def _serve(pages: Path) -> None:
    replies = [_REPLY % (b"200 OK", len(body), body) for body in map(Path.read_bytes, html_of(pages))]
    moments: list[float] = []
    server = await asyncio.get_running_loop().create_server(lambda: _Connection(replies, moments), "127.0.0.1", 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()


if __name__ == "__main__":
    uvloop.run(_serve(Path(sys.argv[1])))
