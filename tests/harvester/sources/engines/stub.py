"""A loopback server whose replies come from a method, for engines that cannot be run for real."""

import json
import threading
import time
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit


@dataclass
class Request:
    path: str
    parameters: dict
    headers: dict
    body: bytes
    time: float


@dataclass
class Reply:
    body: object
    status: int = 200
    headers: tuple = ()


HANG_UP = Reply(None)


class Stub:
    """`fault` sees each request first, and may answer in the server's place."""

    def __init__(self):
        self.requests = []
        self.fault = lambda request: None
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.stub = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, request):
        return Reply("not found", 404)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        url, stub = urlsplit(self.path), self.server.stub
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        request = Request(unquote(url.path), dict(parse_qsl(url.query)), dict(self.headers), body, time.monotonic())
        stub.requests.append(request)
        reply = stub.fault(request) or stub.answer(request)
        if reply is HANG_UP:
            self.close_connection = True
            return
        is_html = isinstance(reply.body, str)
        content = (reply.body if is_html else json.dumps(reply.body)).encode()
        self.send_response(reply.status)
        self.send_header("Content-Type", "text/html; charset=utf-8" if is_html else "application/json")
        for header in [("Content-Length", len(content)), *reply.headers]:
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(content)

    def do_POST(self):
        self.do_GET()

    def log_message(self, *arguments):
        pass
