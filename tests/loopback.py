"""A small site on loopback, with a log of its requests.

    site.reply("/a", status=429, headers={"Retry-After": "1"}).then("<p>Le requêtage est lent.</p>")
    site.links("/", "/a", "/b")
    await harvest(site.url("/"), depth=1)
    assert site.gap_between_requests("/a") >= 1

It serves from threads and writes its own bytes, so it works for subprocesses too and can break any rule of HTTP.
"""

import mimetypes
import re
import socket
import socketserver
import struct
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from http.client import HTTPMessage, parse_headers
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote

RULE_FILES = ("/robots.txt", "/.well-known/tdmrep.json")


@dataclass
class Request:
    path: str
    """With its query, as it was sent."""
    headers: HTTPMessage
    time: float
    status: int = 0
    cut: bool = False
    """Its reply was made to drip or to end in a reset."""


@dataclass
class Response:
    body: str | bytes = ""
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)
    """Sent as Latin-1. With ETag or Last-Modified it answers 304 when it should, and with Accept-Ranges 206."""
    type: str = "text/html; charset=utf-8"
    wait: float = 0
    """Seconds before the reply."""
    drip: float = 0
    """Seconds between two bytes of the body."""
    reset_after: int | None = None
    """Bytes of the body to send before resetting the connection; -1 resets it before the headers."""
    raw: bytes | None = None
    """The whole reply, after which the connection is closed."""


class Replies:
    """What a path answers, in order. The last reply repeats."""

    def __init__(self):
        self._responses = []

    def then(self, body="", **options):
        """`body` may also be a function from the Request to a Response."""
        self._responses.append(body if callable(body) else Response(body, **options))
        return self

    def next(self, request):
        response = self._responses.pop(0) if len(self._responses) > 1 else self._responses[0]
        return response(request) if callable(response) else response


class Site:
    def __init__(self, tls=None):
        self.requests: list[Request] = []
        self.most_at_once = 0
        self.otherwise: Callable[[Request], Response] = lambda request: Response("Introuvable", 404)
        """Answers the paths that have no reply of their own."""
        self._replies: dict[str, Replies] = {}
        self._at_once = 0
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._server = _Server(("127.0.0.1", 0), _Connection)
        self._server.site, self._server.tls = self, tls
        self.port = self._server.server_address[1]
        self.host = f"127.0.0.1:{self.port}"

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        if not self._closed.is_set():
            self._closed.set()
            with suppress(OSError):
                self._server.socket.shutdown(socket.SHUT_RDWR)
            self._server.server_close()

    def url(self, path="/"):
        return f"{'https' if self._server.tls else 'http'}://{self.host}{path}"

    def reply(self, path, body="", **options) -> Replies:
        """Set a path's reply, with the options of Response. A path without a query answers for any query."""
        self._replies[path] = Replies().then(body, **options)
        return self._replies[path]

    def links(self, path, *targets, text="", **options) -> Replies:
        anchors = " ".join(f'<a href="{target}">lien</a>' for target in targets)
        return self.reply(path, f"<html><body><p>{text}</p><p>{anchors}</p></body></html>", **options)

    def redirect(self, path, target, status=302, headers=None) -> Replies:
        return self.reply(path, status=status, headers={"Location": target, **(headers or {})})

    def robots(self, rules, **options) -> Replies:
        return self.reply("/robots.txt", rules, type="text/plain", **options)

    def folder(self, root: Path):
        """Serve a folder's files for the paths that have no reply of their own."""

        def file(request):
            path = Path(root, unquote(request.path.partition("?")[0]).lstrip("/"))
            path = path / "index.html" if path.is_dir() else path
            if ".." in path.parts or not path.is_file():
                return Response("Introuvable", 404)
            kind, packing = mimetypes.guess_type(path)
            return Response(path.read_bytes(), type=kind if kind and not packing else "application/octet-stream")

        self.otherwise = file

    @property
    def paths(self) -> list[str]:
        """The paths that were requested, in order, but for robots.txt and tdmrep.json."""
        return [request.path for request in self.requests if request.path not in RULE_FILES]

    def requests_for(self, path) -> list[Request]:
        return [request for request in self.requests if request.path == path]

    def gap_between_requests(self, path=None) -> float:
        """The shortest time between two requests for a path, or for anything."""
        requests = self.requests if path is None else self.requests_for(path)
        return min(later.time - earlier.time for earlier, later in pairwise(requests))

    def _accept(self):
        with suppress(OSError):
            while True:
                self._server.process_request(*self._server.get_request())

    def _answer(self, path, headers) -> Response:
        with self._lock:
            request = Request(path, headers, time.monotonic())
            self.requests.append(request)
            self._at_once += 1
            self.most_at_once = max(self.most_at_once, self._at_once)
        replies = self._replies.get(path) or self._replies.get(path.partition("?")[0])
        response = _as_asked(request, replies.next(request) if replies else self.otherwise(request))
        request.status, request.cut = response.status, bool(response.drip) or response.reset_after is not None
        self._closed.wait(response.wait)
        with self._lock:
            self._at_once -= 1
        return response


def _as_asked(request, response):
    """The reply to a conditional or a range request."""
    body = response.body.encode() if isinstance(response.body, str) else response.body
    status, headers = response.status, response.headers
    validators = [("ETag", "If-None-Match"), ("Last-Modified", "If-Modified-Since")]
    if any(name in headers and request.headers[condition] == headers[name] for name, condition in validators):
        status, body = 304, b""
    elif "Accept-Ranges" in headers and (asked := re.fullmatch(r"bytes=(\d+)-", request.headers["Range"] or "")):
        start = int(asked[1])
        headers = headers | {"Content-Range": f"bytes {start}-{len(body) - 1}/{len(body)}"}
        status, body = 206 if start < len(body) else 416, body[start:]
    return Response(**vars(response) | {"body": body, "status": status, "headers": headers})


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128


class _Connection(socketserver.BaseRequestHandler):
    def handle(self):
        site, tls = self.server.site, self.server.tls
        self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(OSError):
            self.peer = tls.wrap_socket(self.request, server_side=True) if tls else self.request
            with self.peer, self.peer.makefile("rb") as incoming:
                # A TLS greeting holds no line, and would be waited on for ever.
                while incoming.peek(1)[:1].isalpha() and not site._closed.is_set():
                    path = incoming.readline().decode("latin-1").split()[1]
                    if not self._send(site._answer(path, parse_headers(incoming))):
                        return

    def _send(self, response) -> bool:
        """Says whether the connection stays open."""
        if response.raw is not None:
            self.peer.sendall(response.raw)
            return False
        headers = {"Content-Type": response.type, "Content-Length": len(response.body), **response.headers}
        lines = [f"HTTP/1.1 {response.status} -", *(f"{name}: {value}" for name, value in headers.items()), "", ""]
        head = "\r\n".join(lines).encode("latin-1")
        if response.reset_after is not None:
            self.peer.sendall(head + response.body[: response.reset_after] if response.reset_after >= 0 else b"")
            self.server.site._closed.wait(0.02)
            self.peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            return False
        self.peer.sendall(head + (b"" if response.drip else response.body))
        for byte in response.body if response.drip else ():
            if self.server.site._closed.wait(response.drip):
                return False
            self.peer.sendall(bytes([byte]))
        return True
