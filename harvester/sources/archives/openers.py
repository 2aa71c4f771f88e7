"""Open an archive's bytes where it is scanned: from the disk, or as they come from a server."""

import asyncio
import io
from collections.abc import AsyncGenerator, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from harvester.errors import TaskError

if TYPE_CHECKING:
    from harvester.fetch.fetcher import Fetcher
    from harvester.settings.options import HarvestSettings

_REMEMBERED = 4 << 20
"""Bytes kept behind the position, so that a look back needs no second request."""


@contextmanager
def open_file(path: str, span: Sequence[int] | None = None) -> Iterator[BinaryIO]:
    with Path(path).open("rb") as file:
        yield io.BufferedReader(_Slice(file, *span), 1 << 16) if span else file


@contextmanager
def open_url(url: str, settings: "HarvestSettings", trusted: frozenset[str]) -> Iterator[BinaryIO]:
    from harvester.fetch.fetcher import Fetcher
    from harvester.fetch.hosts import Hosts

    loop = asyncio.new_event_loop()
    fetcher = loop.run_until_complete(Fetcher(settings, Hosts(), trusted).__aenter__())
    try:
        with io.BufferedReader(_Remote(loop, fetcher, url), 1 << 16) as stream:
            yield stream
    finally:
        loop.run_until_complete(fetcher.__aexit__())
        loop.close()


class _Positioned(io.RawIOBase):
    _position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (self._position if whence == io.SEEK_CUR else 0)
        return self._position


class _Slice(_Positioned):
    """A stretch of a file, as if it were the whole."""

    def __init__(self, file: io.BufferedReader, start: int, end: int) -> None:
        self._file, self._start, self._size = file, start, end - start

    def readinto(self, buffer: Any) -> int:
        self._file.seek(self._start + self._position)
        count = self._file.readinto(memoryview(buffer)[: max(self._size - self._position, 0)])
        self._position += count
        return count


class _Remote(_Positioned):
    """A download as a seekable file. The loop runs only while a read waits, so TCP gives back-pressure."""

    def __init__(self, loop: asyncio.AbstractEventLoop, fetcher: "Fetcher", url: str) -> None:
        self._loop, self._fetcher, self._url = loop, fetcher, url
        self._chunks: AsyncGenerator[bytes, None] | None = None
        self._window = bytearray()
        self._start = 0
        self._failure: TaskError | None = None

    def readinto(self, buffer: Any) -> int:
        if self._position < self._start:
            self._hang_up()
            self._window, self._start = bytearray(), self._position
        while self._position >= self._start + len(self._window) and self._receive():
            pass
        offset = self._position - self._start
        data = self._window[offset : offset + len(buffer)]
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)

    def _receive(self) -> bool:
        from harvester.fetch.download import download

        # fastwarc turns any error into an OSError, which reads as damage. The search for the next record
        # then reads again, and must meet the real cause.
        if self._failure:
            raise self._failure
        self._chunks = self._chunks or download(self._fetcher, self._url, self._start)
        try:
            chunk = self._loop.run_until_complete(anext(self._chunks, b""))
        except TaskError as error:
            self._failure = error
            raise
        if (spare := len(self._window) - _REMEMBERED) > 0:
            del self._window[:spare]
            self._start += spare
        self._window += chunk
        return bool(chunk)

    def _hang_up(self) -> None:
        if self._chunks:
            self._loop.run_until_complete(self._chunks.aclose())
            self._chunks = None

    def close(self) -> None:
        self._hang_up()
        super().close()
