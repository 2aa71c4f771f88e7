"""The one way out to the web: every request is guarded, paced, and within the rules of its host."""

import asyncio
import re
import time
from base64 import b64encode
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self
from urllib.parse import unquote_to_bytes

from harvester.errors import NotYet, Skipped, TransientError
from harvester.fetch.body import read_body, too_large
from harvester.fetch.compression import ACCEPTED
from harvester.fetch.cookies import Cookies
from harvester.fetch.hosts import Host, Hosts
from harvester.fetch.reply import NOT_MODIFIED, REDIRECTS, Reply, status_error
from harvester.fetch.retry_after import retry_after
from harvester.fetch.robots import LARGEST_ROBOTS
from harvester.fetch.survey import Survey
from harvester.fetch.urls import lane_of, origin_of, resolve
from harvester.settings.options import HarvestSettings

if TYPE_CHECKING:
    from aiohttp import ClientResponse

    from harvester.fetch.client import Client

CONNECTIONS_WITHOUT_DELAY = 8
PAUSE_AFTER_429 = 1.0
MOST_DETOURS = 8

_ACCEPT = "text/html, application/xhtml+xml, application/xml;q=0.9, text/*;q=0.9, */*;q=0.5"
_NOT_TEXT = re.compile(
    r"\s*(?:image/|audio/|video/|font/|text/(?:css|javascript|calendar)"
    r"|application/(?:pdf|zip|epub|wasm|msword|postscript|(?:x-)?javascript|x-tar|vnd\.(?:ms-|oasis|openxml|debian)))",
    re.IGNORECASE,
)
_SIGNED_IN = re.compile(r"https?://([^/?#]+)@", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Clearance:
    """What a host says about a URL that it lets us fetch."""

    reservation: str
    """Its TDMRep value in the site's file."""
    sitemaps: tuple[str, ...]


class Fetcher:
    def __init__(self, settings: HarvestSettings, hosts: Hosts, trusted: frozenset[str]) -> None:
        """`trusted` holds the lanes that the user named, which may be on a private network."""
        self.settings = settings
        self.hosts = hosts
        self._clients: dict[bool, Client] = {}
        self.cookies = Cookies()
        self._trusted = trusted
        self._detours: dict[str, asyncio.Event] = {}
        self._authorizations = _authorizations((*settings.sources, settings.commoncrawl_url or ""))
        self._survey = Survey(hosts, self._get_rules, settings.retries)

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        for client in self._clients.values():
            await client.close()

    def client(self, *, lenient: bool = False) -> "Client":
        """Engines use it directly, and keep their own pace. A harvest of files never opens one."""
        if lenient not in self._clients:
            from harvester.fetch.client import Client

            self._clients[lenient] = Client(self.settings, self._trusted, lenient=lenient)
        return self._clients[lenient]

    async def ready(self, lane: str) -> None:
        host = self.hosts[lane]
        await host.ready(*self._pace(host))

    def capacity(self, lane: str) -> int:
        """Tasks to run at once: more than the connections, so that pages are scanned while the next ones come."""
        delay, connections = self._pace(self.hosts[lane])
        return connections + (1 if delay else 2 * self.settings.jobs)

    async def clear(self, url: str) -> Clearance:
        """Check a resolved URL against its host's rules, learning them first if need be. May raise NotYet."""
        robots = await self._survey.robots(url)
        if not robots.allows(url):
            raise Skipped("robots", "robots.txt forbids it")
        reservations = await self._survey.reservations(url, robots)
        return Clearance(reservations.value(url), robots.sitemaps)

    async def get(self, url: str, conditions: Mapping[str, str]) -> Reply:
        """Request a URL that `clear` has passed: a success, a redirect or "not modified". May raise NotYet."""
        limit = self.settings.max_bytes
        async with self.exchange(url, {"Accept": _ACCEPT, "Accept-Encoding": ACCEPTED, **conditions}) as response:
            if response.status < 300:
                _refuse_unread(response, limit)
            reply = await _read(response, limit)
        if not (reply.ok or reply.location or (conditions and reply.status == NOT_MODIFIED)):
            raise status_error(reply.status)
        if len(reply.body) > limit:
            raise too_large(limit)
        return reply

    @asynccontextmanager
    async def exchange(
        self, url: str, headers: dict[str, str], *, alone: bool = False, streaming: bool = False
    ) -> AsyncIterator["ClientResponse"]:
        """One request in its host's turn, with no redirect followed. A status worth retrying raises TransientError."""
        host = self.hosts[lane_of(url)]
        client = self.client(lenient=host.sloppy)
        if authorization := self._authorizations.get(origin_of(url)):
            headers = headers | {"Authorization": authorization}
        if cookies := self.cookies.header(url):
            headers = headers | {"Cookie": cookies}
        async with host.turn(*self._pace(host), alone=alone):
            sent = time.monotonic()
            try:
                async with client.request(url, headers, streaming=streaming) as response:
                    self.cookies.keep(url, response.headers.getall("Set-Cookie", ()))
                    _heed(host, response)
                    yield response
            except TransientError as error:
                host.failed(url, error, sent)
                raise
            except Skipped:
                host.succeeded()
                raise
            host.succeeded()

    def _pace(self, host: Host) -> tuple[float, int]:
        delay = max(self.settings.delay, host.crawl_delay)
        if host.failing or host.crawl_delay:
            return delay, 1
        return delay, self.settings.connections or (1 if delay else CONNECTIONS_WITHOUT_DELAY)

    async def _get_rules(self, url: str, lane: str) -> Reply:
        if lane != lane_of(url):
            return await self._get_rules_elsewhere(url, lane)
        async with self.exchange(url, {"Accept-Encoding": ACCEPTED}, alone=True) as response:
            return await _read(response, LARGEST_ROBOTS)

    async def _get_rules_elsewhere(self, url: str, lane: str) -> Reply:
        """For a robots.txt that redirects to another host. Waiting for that host holds a worker, so few lanes may."""
        if lane in self._detours:
            await self._detours[lane].wait()
            raise NotYet
        if len(self._detours) >= MOST_DETOURS:
            self.hosts[lane].pause(1)
            raise NotYet
        self._detours[lane] = asyncio.Event()
        try:
            while True:
                await self.ready(lane_of(url))
                with suppress(NotYet):
                    return await self._get_rules(url, lane_of(url))
        finally:
            self._detours.pop(lane).set()


def _heed(host: Host, response: "ClientResponse") -> None:
    host.has_answered = True
    if response.status >= 400 and isinstance(error := status_error(response.status), TransientError):
        host.asked_to_wait(retry_after(response.headers) or (PAUSE_AFTER_429 if response.status == 429 else 0))
        raise error


def _refuse_unread(response: "ClientResponse", limit: int) -> None:
    if _NOT_TEXT.match(response.headers.get("Content-Type", "")):
        raise Skipped("not-text", response.content_type)
    if (response.content_length or 0) > limit:
        raise too_large(limit)


async def _read(response: "ClientResponse", limit: int) -> Reply:
    if 200 <= response.status < 300:
        return Reply(response.status, response.headers, await read_body(response, limit))
    location = response.headers.get("Location", "") if response.status in REDIRECTS else ""
    return Reply(response.status, response.headers, location=location)


def _authorizations(sources: tuple[str, ...]) -> dict[str, str]:
    """By origin, so that a password goes to its own host alone, and never from https to http."""
    found = {}
    for source in sources:
        if (credentials := _SIGNED_IN.match(source)) and (url := resolve(source)):
            user, _, password = credentials[1].partition(":")
            header = "Basic " + b64encode(unquote_to_bytes(f"{user}:{password}")).decode()
            found[origin_of(url)] = found[f"https://{lane_of(url)}"] = header
    return found
