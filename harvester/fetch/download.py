"""Stream a large file, such as an archive, from a byte offset."""

import asyncio
import random
import re
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing
from dataclasses import dataclass

from aiohttp import ClientResponse

from harvester.errors import NotYet, SlowDown, TaskError, TransientError
from harvester.fetch.fetcher import Fetcher
from harvester.fetch.reply import REDIRECTS, status_error
from harvester.fetch.urls import MOST_REDIRECTS, lane_of, resolve

_PARTIAL, _PAST_THE_END = 206, 416
_OVERLOADED = ("http-429", "http-503")
_RANGE = re.compile(r"bytes[ =]([0-9]{1,20})-")


@dataclass(slots=True)
class _Progress:
    offset: int
    etag: str = ""


async def download(fetcher: Fetcher, url: str, offset: int = 0) -> AsyncGenerator[bytes, None]:
    """The file's bytes as stored, with no size limit; `--timeout` bounds each silence.

    It waits for its host and picks up where a connection broke, so what it raises is a final TaskError.
    The file was asked for by name, as with curl, so robots.txt is not consulted.
    """
    progress, failures = _Progress(offset), 0
    while True:
        try:
            async with aclosing(_follow(fetcher, url, progress)) as chunks:
                async for chunk in chunks:
                    failures = 0
                    yield chunk
            return
        except TransientError as error:
            if error.reason in _OVERLOADED:
                # Other processes download from this server too, so the session decides when to ask again.
                overload = SlowDown(error.reason, error.detail)
                overload.retry_after = fetcher.hosts[lane_of(url)].pause_left
                raise overload from None
            if failures >= fetcher.settings.retries:
                raise TaskError(error.reason, error.detail) from None
            # Common Crawl asks for at most one retry a second.
            await asyncio.sleep(min(2.0**failures, 60) * random.uniform(1, 1.5))
            failures += 1


async def _follow(fetcher: Fetcher, address: str, progress: _Progress) -> AsyncGenerator[bytes, None]:
    url, redirects = resolve(address), 0
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={progress.offset}-"} if progress.offset else {})
    while url and redirects <= MOST_REDIRECTS:
        await fetcher.ready(lane_of(url))
        try:
            async with fetcher.exchange(url, headers, streaming=True) as response:
                if response.status in REDIRECTS and "Location" in response.headers:
                    url, redirects = resolve(response.headers["Location"], url), redirects + 1
                    continue
                async for chunk in _rest(response, progress):
                    yield chunk
                return
        except NotYet:
            continue
    raise TaskError("too-many-redirects" if url else "bad-url")


async def _rest(response: ClientResponse, progress: _Progress) -> AsyncIterator[bytes]:
    if response.status == _PAST_THE_END and progress.offset:
        return
    if response.status not in (200, _PARTIAL):
        raise status_error(response.status)
    etag = response.headers.get("ETag", "")
    if progress.etag and etag and etag != progress.etag:
        raise TaskError("file-changed", "it was replaced during the download")
    progress.etag = etag
    # A server that ignores Range sends the file from its start.
    granted = _RANGE.match(response.headers.get("Content-Range", "")) if response.status == _PARTIAL else None
    position = int(granted[1]) if granted else 0
    if position > progress.offset:
        raise TaskError("bad-reply", "it sent another range than the one asked for")
    async for chunk in response.content.iter_any():
        wanted = chunk[progress.offset - position :]
        position += len(chunk)
        if wanted:
            progress.offset = position
            yield wanted
