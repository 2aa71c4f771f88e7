"""What 500 pages buy on an imitation of CirrusSearch over the real pages: candidates and pairs, and the requests spent.

python -m benchmarks.cirrus DATA [--suffix age] [--other PATH/TO/ANOTHER/webaffix]
"""

import argparse
import asyncio
import re
from bisect import bisect_left
from collections import defaultdict
from html import escape
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

from aiohttp import web

from benchmarks import measure
from benchmarks.corpus import files_of, pages_in
from harvester.readers.page import Page, timestamp
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from harvester.settings.options import HarvestSettings
from morphology.spelling import unaccented

# The plain analyser has no elision filter.
TERM = re.compile(r"\w+(?:['’]\w+)*")
SNIPPET = 150


class Wiki:
    def __init__(self, pages: Path) -> None:
        scanner = Scanner(ScanSetup.of(HarvestSettings()))
        self.requests = self.fetched = 0
        self._pages: list[tuple[Path, str]] = []
        self._postings: dict[str, dict[int, int]] = defaultdict(dict)
        for path in files_of(pages):
            if document := scanner.scan(Page(path.as_uri(), "", path.read_bytes(), timestamp(), index=True)).document:
                for term in TERM.finditer(document.text.lower()):
                    self._postings[term[0]].setdefault(len(self._pages), term.start())
                self._pages.append((path, document.text))
        # The index keeps each term both as it is and without its accents.
        for term, places in list(self._postings.items()):
            if (plain := unaccented(term)) != term:
                self._postings[plain] = places | self._postings[plain]
        self._terms = sorted(self._postings)

    async def page(self, request: web.Request) -> web.Response:
        self.requests, self.fetched = self.requests + 1, self.fetched + 1
        path = self._pages[int(request.match_info["number"])][0]
        return web.Response(body=path.read_bytes(), content_type="text/html" if "htm" in path.suffix else "text/plain")

    async def api(self, request: web.Request) -> web.Response:
        self.requests += 1
        if "meta" in request.query:
            return web.json_response(
                {"query": {"general": {"articlepath": "/wiki/$1"}, "extensions": [{"name": "CirrusSearch"}]}}
            )
        found, start = sorted(self._search(request.query["srsearch"]).items()), int(request.query.get("sroffset", 0))
        end = start + int(request.query["srlimit"])
        hits = [{"title": str(number), "snippet": self._snippet(number, place)} for number, place in found[start:end]]
        return web.json_response({"query": {"search": hits}} | ({"continue": {"sroffset": end}} if found[end:] else {}))

    def _search(self, query: str) -> dict[int, int]:
        """The pages that match, each with the place of a match."""
        quoted = [self._postings.get(word, {}) for word in re.findall(r'"([^"]+)"', query)]
        if pattern := re.match(r"(\w+)\*(\w*)", query):
            following = (self._terms[at] for at in range(bisect_left(self._terms, pattern[1]), len(self._terms)))
            terms = takewhile(lambda term: term.startswith(pattern[1]), following)
            wanted = [self._postings[term] for term in terms if term[len(pattern[1]) :].endswith(pattern[2])]
            return {
                page: place
                for places in wanted
                for page, place in places.items()
                if not any(page in one for one in quoted)
            }
        if " OR " in query:
            return {page: place for places in quoted for page, place in places.items()}
        return {page: place for page, place in quoted[0].items() if all(page in one for one in quoted)}

    def _snippet(self, number: int, place: int) -> str:
        text = self._pages[number][1][max(place - SNIPPET // 2, 0) : place + SNIPPET // 2]
        return escape(" ".join(text.split()[place > SNIPPET // 2 : -1]))


async def output(*command: object) -> str:
    process = await asyncio.create_subprocess_exec(*map(str, command), stdout=asyncio.subprocess.PIPE)
    return (await process.communicate())[0].decode()


async def compare(wiki: Wiki, programs: dict[str, tuple[str, ...]], suffix: str) -> None:
    app = web.Application()
    app.add_routes([web.get("/w/api.php", wiki.api), web.get("/wiki/{number}", wiki.page)])
    runner = web.AppRunner(app, access_log=None)
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    engine = f"mediawiki:http://127.0.0.1:{runner.addresses[0][1]}/w/api.php"
    for name, program in programs.items():
        wiki.requests = wiki.fetched = 0
        with TemporaryDirectory() as folder:
            db = ("--db", Path(folder, "webaffix.db"))
            await output(
                *program, "harvest", "--engine", engine, "--suffix", suffix, "--max-pages", 500, "--delay", 0, *db
            )
            found = [
                (await output(*program, "export", table, "--format", "jsonl", *db)).count("\n")
                for table in ("candidates", "pairs")
            ]
        rates = " and ".join(f"{100 * count / wiki.requests:.2f}" for count in found)
        print(f"{name}: {found[0]} candidates, {found[1]} pairs, {wiki.fetched} pages, {wiki.requests:,} requests")
        print(f"  {rates} for 100 requests", flush=True)
    await runner.cleanup()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--suffix", default="ade,age,ance,ement,ence,erie,tion")
    parser.add_argument("--other", help="the webaffix command of another release")
    arguments = parser.parse_args()
    programs = ({"other": (arguments.other,)} if arguments.other else {}) | {"this": measure.WEBAFFIX}
    asyncio.run(compare(Wiki(pages_in(arguments.data)), programs, arguments.suffix))


if __name__ == "__main__":
    main()
