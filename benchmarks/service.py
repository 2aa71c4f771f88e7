"""A real `webaffix serve` on a free port, for the benchmarks that measure it from outside."""

import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import count, product
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

_DIRECT = build_opener(ProxyHandler({}))


class Service:
    def __init__(self, folder: Path, *options: str | Path) -> None:
        self._command = [sys.executable, "-m", "harvester", "serve", "--db", folder / "webaffix.db", "--port", "0"]
        self._command += options
        self.log = folder / "log"
        self.start()

    def start(self) -> None:
        with self.log.open("a") as log:
            earlier = log.tell()
            self.process = subprocess.Popen(self._command, stderr=log)
        while not (listening := re.search(rb"Serving .* at (http://\S+)/", self.log.read_bytes()[earlier:])):
            if self.process.poll() is not None:
                sys.exit(self.log.read_text())
            time.sleep(0.05)
        self.url = listening[1].decode()

    def stop(self, *, kill: bool = False) -> None:
        self.process.kill() if kill else self.process.terminate()
        self.process.wait()

    def get(self, path: str) -> bytes:
        with _DIRECT.open(self.url + path, timeout=60) as response:
            return response.read()

    def call(self, path: str, body: Any = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        with _DIRECT.open(Request(self.url + path, data, {"Content-Type": "application/json"}), timeout=60) as response:
            return json.load(response)


def stems() -> Iterator[str]:
    """Made-up stems that can be pronounced, without end and without repeats."""
    syllables = [
        "".join(sounds) for sounds in product(["b", "d", "fl", "gr", "m", "pl", "tr", "v"], ["a", "i", "o", "ou"])
    ]
    return ("".join(parts) + "t" for length in count(3) for parts in product(syllables, repeat=length))
