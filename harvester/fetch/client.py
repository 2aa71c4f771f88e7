"""The guarded HTTP session, and a name for each way that an exchange fails.

Importing aiohttp takes a fifth of a second, so this module is loaded by a session's first request.
"""

import errno
import os
import socket
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version
from typing import Any

import aiohttp
from aiohttp import ClientHandlerType, ClientRequest, ClientResponse, ClientTimeout
from aiohttp.http import HttpProcessingError
from yarl import URL

from harvester.errors import TaskError, TransientError
from harvester.fetch.certificates import tls_context
from harvester.fetch.guard import Guard, PrivateAddress
from harvester.fetch.leniency import LenientConnector
from harvester.fetch.robots import AGENT
from harvester.settings.options import HarvestSettings

LONGEST_HEADER, MOST_HEADERS = 64 * 1024, 512
CONNECT_SECONDS = 10.0
OPEN_FILES = 10_000


def user_agent(contact: str | None) -> str:
    about = contact or "a crawler that looks for new words"
    return f"{AGENT}/{version(AGENT)} ({about}) aiohttp/{aiohttp.__version__}"


class Client:
    """Guarded and proxied, but not paced."""

    def __init__(self, settings: HarvestSettings, trusted: frozenset[str], *, lenient: bool = False) -> None:
        guard = Guard(trusted, allow_private=settings.allow_private)
        _allow_open_files()
        self._seconds = settings.timeout
        self._whole = ClientTimeout(total=self._seconds, sock_connect=CONNECT_SECONDS)
        self._each_silence = ClientTimeout(connect=self._seconds, sock_read=self._seconds)
        # The pool and the hosts set the limits. Waiting for a connection here would count against the time-out.
        tls = tls_context(settings.ca_file) or True
        connector = (
            LenientConnector(guard, tls)
            if lenient
            else aiohttp.TCPConnector(limit=0, resolver=guard, ssl=tls, ttl_dns_cache=300, keepalive_timeout=4)
        )
        self._session = aiohttp.ClientSession(
            connector=connector,
            middlewares=(_send_once, guard.route),
            headers={"User-Agent": user_agent(settings.contact)},
            cookie_jar=aiohttp.DummyCookieJar(),
            auto_decompress=False,
            read_bufsize=1 << 18,
            max_line_size=LONGEST_HEADER,
            max_field_size=LONGEST_HEADER,
            max_headers=MOST_HEADERS,
        )

    async def close(self) -> None:
        await self._session.close()

    @asynccontextmanager
    async def request(
        self, url: str, headers: Mapping[str, str], *, json: Any = None, streaming: bool = False
    ) -> AsyncIterator[ClientResponse]:
        """A GET, or a POST of `json`, to a URL that is already escaped. No redirect is followed."""
        try:
            async with self._session.request(
                "GET" if json is None else "POST",
                URL(url, encoded=True),
                headers=headers,
                json=json,
                allow_redirects=False,
                timeout=self._each_silence if streaming else self._whole,
            ) as response:
                yield response
        except (aiohttp.ClientError, HttpProcessingError, OSError) as error:
            raise _failure(error, self._seconds) from None


def _allow_open_files() -> None:
    """Each host keeps a connection between two requests, and the usual soft limits are 256 and 1,024."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < OPEN_FILES:
            resource.setrlimit(resource.RLIMIT_NOFILE, (hard if 0 <= hard < OPEN_FILES else OPEN_FILES, hard))


async def _send_once(request: ClientRequest, send: ClientHandlerType) -> ClientResponse:
    """On these errors aiohttp would send the request again at once, whatever the host's pace."""
    try:
        return await send(request)
    except aiohttp.ClientConnectorError:
        raise
    except (aiohttp.ClientOSError, aiohttp.ServerDisconnectedError) as error:
        raise aiohttp.ClientConnectionError("the server closed the connection") from error


def _failure(error: Exception, seconds: float) -> TaskError:
    """aiohttp's own messages are left out, since they may quote a proxy's URL, password included."""
    match error:
        case PrivateAddress():
            return TaskError("private-address", str(error))
        case aiohttp.ConnectionTimeoutError():
            return TransientError("unreachable", "the connection timed out")
        case TimeoutError():
            return TransientError("timeout", f"after {seconds:g} s")
        case aiohttp.ClientConnectorError():
            return _connection_failure(error)
        case aiohttp.ClientHttpProxyError():
            return TransientError("proxy", f"the proxy answered {error.status}")
        case aiohttp.InvalidURL():
            return TaskError("bad-url")
        case aiohttp.ClientResponseError() | HttpProcessingError():
            return TransientError("bad-reply", "it is not valid HTTP, or its headers are too long")
        case _:
            return TransientError("reset", "the connection ended before the reply did")


def _connection_failure(error: aiohttp.ClientConnectorError) -> TaskError:
    match error:
        case aiohttp.ClientProxyConnectionError():
            return TransientError("proxy", "the proxy cannot be reached")
        case aiohttp.ClientConnectorCertificateError():
            return TaskError("tls", getattr(error.certificate_error, "verify_message", "bad certificate"))
        case aiohttp.ClientSSLError():
            return TaskError("tls", "the handshake failed")
        case aiohttp.ClientConnectorDNSError():
            kind = TaskError if error.os_error.errno == socket.EAI_NONAME else TransientError
            return kind("dns", f"no address for {error.host}")
        case _ if isinstance(error.os_error, ConnectionResetError):
            return TransientError("reset", "the connection ended during the handshake")
        case _:
            return TransientError("unreachable", os.strerror(error.os_error.errno or errno.ECONNREFUSED).lower())
