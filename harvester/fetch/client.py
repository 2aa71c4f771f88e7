"""One HTTP exchange: the guarded session, the limits on a body, and a name for each way that it fails."""

import errno
import os
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version

import aiohttp
from aiohttp import ClientHandlerType, ClientRequest, ClientResponse
from aiohttp.http import HttpProcessingError

from harvester.errors import TaskError, TransientError
from harvester.fetch.compression import decompress
from harvester.fetch.guard import Guard, PrivateAddress
from harvester.fetch.robots import AGENT

REDIRECTS = frozenset({301, 302, 303, 307, 308})
LONGEST_HEADER = 64 * 1024
DRIP_SECONDS, DRIP_CHUNKS, DRIP_RATE = 3.0, 4, 200
"""A body drips when, after that long and that many pieces, it has come at fewer bytes a second than that."""


def user_agent(contact: str | None) -> str:
    about = contact or "a crawler that looks for new words"
    return f"{AGENT}/{version(AGENT)} ({about}) aiohttp/{aiohttp.__version__}"


def open_session(guard: Guard, agent: str, timeout: float) -> aiohttp.ClientSession:
    return aiohttp.ClientSession(
        # The pool and the hosts set the limits. Waiting for a connection here would count against the time-out.
        connector=aiohttp.TCPConnector(limit=0, resolver=guard, ttl_dns_cache=300, keepalive_timeout=4),
        middlewares=(_send_once, guard.route),
        headers={"User-Agent": agent},
        cookie_jar=aiohttp.CookieJar(unsafe=True, quote_cookie=False),
        timeout=aiohttp.ClientTimeout(total=timeout),
        max_line_size=LONGEST_HEADER,
        max_field_size=LONGEST_HEADER,
        max_headers=512,
    )


async def _send_once(request: ClientRequest, send: ClientHandlerType) -> ClientResponse:
    """On these errors aiohttp would send the request again at once, whatever the host's pace."""
    try:
        return await send(request)
    except aiohttp.ClientConnectorError:
        raise
    except (aiohttp.ClientOSError, aiohttp.ServerDisconnectedError) as error:
        raise aiohttp.ClientConnectionError("the server closed the connection") from error


async def read_body(response: ClientResponse, limit: int) -> bytes:
    """The decompressed body. One that is longer than `limit` was cut short."""
    chunks: list[bytes] = []
    size, start = 0, 0.0
    while size <= limit and (chunk := await response.content.readany()):
        chunks.append(chunk)
        size += len(chunk)
        start = start or time.monotonic()
        if len(chunks) >= DRIP_CHUNKS and time.monotonic() - start > max(DRIP_SECONDS, size / DRIP_RATE):
            raise TransientError("timeout", f"the body comes at under {DRIP_RATE} bytes a second")
    encoding = ",".join(response.headers.getall("Content-Encoding", ()))
    return decompress(b"".join(chunks), encoding, limit) if encoding else b"".join(chunks)


def status_error(status: int) -> TaskError:
    transient = status in (408, 425, 429) or (500 <= status < 600 and status not in (501, 505))
    return (TransientError if transient else TaskError)(f"http-{status}")


@contextmanager
def named_failures(timeout: float) -> Iterator[None]:
    """aiohttp's own messages are left out where they may quote a proxy's URL, password included."""
    try:
        yield
    except PrivateAddress as error:
        raise TaskError("private-address", str(error)) from None
    except TimeoutError:
        raise TransientError("timeout", f"after {timeout:g} s") from None
    except (aiohttp.ClientError, HttpProcessingError, OSError) as error:
        raise _failure(error) from None


def _failure(error: Exception) -> TaskError:
    match error:
        case aiohttp.ClientHttpProxyError():
            return TransientError("proxy", f"the proxy answered {error.status}")
        case aiohttp.ClientProxyConnectionError():
            return TransientError("proxy", "the proxy cannot be reached")
        case aiohttp.ClientConnectorCertificateError():
            return TaskError("tls", getattr(error.certificate_error, "verify_message", "bad certificate"))
        case aiohttp.ClientSSLError():
            return TaskError("tls", "the handshake failed")
        case aiohttp.ClientConnectorDNSError():
            kind = TaskError if error.os_error.errno == socket.EAI_NONAME else TransientError
            return kind("dns", f"no address for {error.host}")
        case aiohttp.ClientConnectorError():
            return TransientError("unreachable", os.strerror(error.os_error.errno or errno.ECONNREFUSED).lower())
        case aiohttp.InvalidURL():
            return TaskError("bad-url")
        case aiohttp.ClientResponseError() | HttpProcessingError():
            return TransientError("bad-reply", "it is not valid HTTP, or a header is too long")
        case _:
            return TransientError("reset", "the connection ended before the reply did")
