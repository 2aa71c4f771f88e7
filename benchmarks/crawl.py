"""Crawls on loopback: two real sites, real feeds and sitemaps, and 200 hosts that often fail.

python -m benchmarks.crawl DATA [sites] [feeds] [faults]

The sites are Debian's packages debian-handbook and gimp-help-fr; the feeds are in DATA/formats/feeds. Their links to
real hosts are out of scope, so none is followed. The exit status is 1 if a check fails.
"""

import json
import random
import shutil
import sqlite3
import statistics
import sys
from collections import Counter
from contextlib import ExitStack, closing
from itertools import chain, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import unquote, urljoin, urlsplit

from selectolax.lexbor import LexborHTMLParser

from benchmarks import measure
from benchmarks.corpus import files_of
from harvester.readers.listings.detection import listing_of
from morphology.profile import load_profile
from tests.loopback import Site

SITES = {"deb-debian-handbook": "/sect.a", "deb-gimp-help-fr": "/gimp-tool-c"}
"""Folders of DATA/pages, each with the paths that its robots.txt forbids."""
CRAWL_DELAY = 0.02
HOSTS, SOUND_HOSTS, PAGES, DELAY = 200, 20, 20, 1.0
FAULTY_PAGES = 0.125
"""With their retries, they give a fifth of the replies."""
TEXT = "<p>Le requêtage de la page {} est lent sur ce serveur.</p>"
FAULTS = [
    {"reset_after": 10},
    {"status": 500},
    {"status": 503},
    {"status": 429, "headers": {"Retry-After": "1"}},
    {"drip": 1.0},
    {"status": 302, "headers": {"Location": "?"}},
]


def show(label: str, value: object, sound: bool = True) -> bool:
    print(f"  {label:52} {value}{'' if sound else '  FAILED'}", flush=True)
    return sound


def harvest(db: Path, *arguments: object) -> measure.Cost:
    return measure.run(*measure.WEBAFFIX, "harvest", *arguments, "--db", db)


def candidates(db: Path) -> set[str]:
    rows = measure.output("export", "candidates", "--db", db, "--format", "jsonl").splitlines()
    return {json.loads(row)["word"] for row in rows}


def counters(db: Path) -> Counter[str]:
    with closing(sqlite3.connect(db)) as connection:
        return Counter(dict(connection.execute("SELECT name, sum(amount) FROM counters GROUP BY name")))


def linked_pages(root: Path, forbidden: str) -> set[str]:
    """Found without the crawler's code."""
    found, waiting = set(), ["/index.html"]
    while waiting:
        path = waiting.pop()
        file = root / path.lstrip("/")
        if path not in found and not path.startswith(forbidden) and file.suffix == ".html" and file.is_file():
            found.add(path)
            anchors = LexborHTMLParser(file.read_bytes()).css("a[href]")
            links = (urlsplit(urljoin(path, anchor.attributes["href"])) for anchor in anchors)
            waiting += [unquote(link.path) for link in links if not link.scheme and not link.netloc]
    return found


def real_site(root: Path, forbidden: str, folder: Path) -> bool:
    print(root)
    linked = linked_pages(root, forbidden)
    for path in linked:
        (copy := folder / "pages" / "site" / path.lstrip("/")).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / path.lstrip("/"), copy)
    harvest(folder / "scan.db", folder / "pages")
    with Site() as site:
        site.folder(root)
        site.robots(f"User-agent: *\nDisallow: {forbidden}\nCrawl-delay: {CRAWL_DELAY}\n")
        harvest(folder / "crawl.db", site.url("/index.html"), "--depth", 100, "--delay", 0)
    served = {request.path for request in site.requests if request.status == 200} - {"/robots.txt"}
    wanted, found = candidates(folder / "scan.db"), candidates(folder / "crawl.db")
    wrong = (
        sum(path.startswith(forbidden) for path in site.paths),
        len(site.requests) - len({request.path for request in site.requests}),
        sum(later.time - earlier.time < CRAWL_DELAY for earlier, later in pairwise(site.requests)),
    )
    return (
        show("pages crawled, of those linked", f"{len(served)} of {len(linked)}", served == linked)
        & show("candidates, of the scan's", f"{len(found)} of {len(wanted)}", found == wanted)
        & show("forbidden, repeated and early requests", wrong, not any(wrong))
    )


def real_feeds(root: Path, folder: Path) -> bool:
    print(root)
    names, sound = [path.relative_to(root).as_posix() for path in files_of(root)], True
    for name in names:
        listing = listing_of((root / name).read_bytes(), "http://127.0.0.1/", load_profile())
        sound &= show(name, listing and f"{len(listing.entries)} entries", listing is not None)
    with Site() as site:
        site.folder(root)
        harvest(folder / "feeds.db", *(site.url(f"/{name}") for name in names), "--delay", 0)
    done = counters(folder / "feeds.db")
    show("entries whose text was scanned", done["pages"])
    return sound & show("files read over HTTP", f"{done['listings']} of {len(names)}", done["listings"] == len(names))


def furnish(site: Site, chance: random.Random, faulty_share: float) -> set[str]:
    """A home page and its pages. Half of the faults pass, and half last. Returns the paths that can be read."""
    paths = [f"/{number}" for number in range(PAGES)]
    site.links("/", *paths, text="Sommaire du site.")
    readable = {"/", *paths}
    for path in paths:
        text = TEXT.format(site.url(path))
        fault = chance.choice(FAULTS) if chance.random() < faulty_share else {}
        replies = site.reply(path, text, **fault)
        if fault and (fault.get("status") == 302 or chance.random() < 0.5):
            readable.remove(path)
        else:
            replies.then(text)
    return readable


def faulty_hosts(folder: Path) -> bool:
    print(f"{HOSTS} faulty hosts and {SOUND_HOSTS} sound ones, {DELAY:g} s between requests")
    chance, db = random.Random(1), folder / "faults.db"
    with ExitStack() as stack:
        sites = [stack.enter_context(Site()) for _ in range(HOSTS + SOUND_HOSTS)]
        readable = [furnish(site, chance, FAULTY_PAGES * (number < HOSTS)) for number, site in enumerate(sites)]
        cost = harvest(db, *(site.url() for site in sites), "--depth", 1, "--delay", DELAY)
    replies = [request for site in sites[:HOSTS] for request in site.requests]
    served = [
        [request.path for request in site.requests if request.status == 200 and not request.cut] for site in sites
    ]
    once = all(sorted(paths) == sorted(wanted) for paths, wanted in zip(served, readable, strict=True))
    faults = sum(request.cut or request.status not in (200, 404) for request in replies)
    scanned, wanted = counters(db)["pages"], sum(map(len, readable))
    gaps = [[later.time - earlier.time for earlier, later in pairwise(site.requests)] for site in sites]
    early = sum(gap < DELAY for host in gaps for gap in host)
    show("faulty replies of the faulty hosts", f"{faults} of {len(replies)} ({faults / len(replies):.0%})")
    show("pace of the sound hosts, of the most allowed", f"{DELAY / statistics.mean(chain(*gaps[HOSTS:])):.0%}")
    show("median gap on the faulty hosts", f"{statistics.median(chain(*gaps[:HOSTS])):.2f} s")
    show("the whole crawl", f"{cost.seconds:.0f} s, {cost.cpu:.0f} s of CPU, {cost.megabytes:.0f} MB")
    show("the slowest host, with its drips and back-offs", f"{max(map(sum, gaps)):.0f} s")
    sound = show("healthy pages scanned, each once", f"{scanned} of {wanted}", once and scanned == wanted)
    return sound & show("early requests", early, not early)


def main(data: Path, parts: list[str]) -> bool:
    results = []
    with TemporaryDirectory() as name:
        folder = Path(name)
        if "sites" in parts:
            results += [real_site(data / "pages" / site, forbidden, folder / site) for site, forbidden in SITES.items()]
        if "feeds" in parts:
            results.append(real_feeds(data / "formats" / "feeds", folder))
        if "faults" in parts:
            results.append(faulty_hosts(folder))
    return all(results)


if __name__ == "__main__":
    everything = ["sites", "feeds", "faults"]
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(everything):
        sys.exit(__doc__)
    sys.exit(not main(Path(sys.argv[1]), sys.argv[2:] or everything))
