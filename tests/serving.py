"""The real service on loopback: inside the test's process, or as the command."""

import asyncio
import json
import re
import time
from contextlib import asynccontextmanager
from dataclasses import dataclass
from urllib.request import ProxyHandler, Request, build_opener

import aiohttp
from selectolax.lexbor import LexborHTMLParser
from yarl import URL

from harvester.service.main import listening
from harvester.settings.config import Config

PATIENCE = 90


def article(stem):
    """A page that attests the pair stem+age ← stem+er."""
    return f"<p>Le {stem}age de la table est lent, car il faut la {stem}er deux fois avant la nuit.</p>"


def feed(*links):
    items = "".join(
        f"<item><link>{link}</link><pubDate>Tue, 05 Mar 2024 08:00:00 GMT</pubDate></item>" for link in links
    )
    return f'<?xml version="1.0"?><rss version="2.0"><channel><title>Journal</title>{items}</channel></rss>'


@dataclass
class Reply:
    status: int
    headers: dict
    text: str

    @property
    def json(self):
        return json.loads(self.text)

    def select(self, selector):
        return LexborHTMLParser(self.text).css(selector)

    def texts(self, selector):
        return [" ".join(node.text().split()) for node in self.select(selector)]


class Client:
    def __init__(self, http, url, supervisor):
        self._http, self.url, self.supervisor = http, url, supervisor

    async def request(self, method, path, **options):
        url = URL(self.url + path, encoded=path.isascii())
        async with self._http.request(method, url, allow_redirects=False, **options) as response:
            return Reply(response.status, response.headers, await response.text())

    async def get(self, path, **options):
        return await self.request("GET", path, **options)

    async def post(self, path, body=None, **options):
        return await self.request("POST", path, json=body, **options)

    async def words(self, path):
        return [row["word"] for row in (await self.get(path)).json["items"]]

    async def session(self, name, **wanted):
        """The session, once its fields have these values."""
        async with asyncio.timeout(PATIENCE):
            while not wanted.items() <= (found := (await self.get(f"/api/sessions/{name}")).json).items():  # noqa: ASYNC110
                await asyncio.sleep(0.05)
        return found

    async def round(self, name):
        """Run a watch's round, after any that is under way, and return the watch."""
        await eventually(lambda: name not in self.supervisor.jobs)
        assert (await self.post(f"/api/watches/{name}/run")).status == 200
        return await self.watch(name)

    async def watch(self, name):
        """The watch, once no round is under way."""
        await eventually(lambda: name not in self.supervisor.jobs)
        return (await self.get(f"/api/watches/{name}")).json

    async def harvest(self, *sources, **options):
        started = await self.post("/api/sessions", {"sources": sources, **options})
        assert started.status == 201, started.text
        return await self.session(started.json["name"], state="done")


@asynccontextmanager
async def serving(folder, token=None, **options):
    config = Config.model_validate({"db": folder / "webaffix.db", "port": 0, "jobs": 1, "delay": 0, **options})
    async with listening(config, token) as (supervisor, plans, url), aiohttp.ClientSession() as http:
        schedule = asyncio.create_task(plans.keep())
        try:
            yield Client(http, url, supervisor)
        finally:
            schedule.cancel()
            await asyncio.wait([schedule])


async def eventually(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.05)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


class Daemon:
    """`webaffix serve`, from the moment that it listens."""

    def __init__(self, cli, *options, **popen):
        self._log = cli.folder / "log"
        with self._log.open("w") as log:
            self.process = cli.start("serve", "--port", 0, *options, stdout=log, stderr=log, **popen)

    def __enter__(self):
        wait_for(lambda: "Serving" in self.log or self.process.poll() is not None)
        assert self.process.poll() is None, self.log
        self.url = re.search(r"Serving .* at (http://[\d.:]+)", self.log)[1]
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()

    @property
    def log(self):
        return self._log.read_text()

    def call(self, path, body=None):
        data = None if body is None else json.dumps(body).encode()
        request = Request(self.url + path, data, {"Content-Type": "application/json"})
        with build_opener(ProxyHandler({})).open(request) as response:
            return json.load(response)
