import gzip
import json
import sys
import time
from itertools import pairwise

import pytest

from harvester.errors import HarvestError
from harvester.readers.corpora.warc import boundaries
from harvester.sources.archives import servers
from harvester.sources.archives import tasks as archives
from tests.conftest import EXAMPLES
from tests.corpora import pdf, zipped
from tests.faults import scan_poisoned_parts
from tests.loopback import Response
from tests.warcs import conversion, members, numbered, record, response

TYPES = {".html": "text/html", ".md": "text/markdown", ".txt": "text/plain"}


async def test_pages_packed_as_a_warc_give_the_same_findings_as_their_folder(harvest, tmp_path):
    pages = sorted(path for path in EXAMPLES.rglob("*") if path.suffix in TYPES)
    packed = [response(f"https://a.example/{path.name}", path.read_bytes(), 200, TYPES[path.suffix]) for path in pages]
    (tmp_path / "download").write_bytes(members(packed))

    folder, archive = await harvest(EXAMPLES), await harvest(tmp_path / "download", db=tmp_path / "archive.db")

    assert (archive.words, archive.pairs) == (folder.words, folder.pairs)
    assert archive.counters["pages"] == len(pages)


@pytest.mark.parametrize("headers", [{}, {"Accept-Ranges": "bytes"}])
async def test_a_download_that_breaks_off_goes_on(harvest, site, headers):
    data = members(numbered(900))
    site.reply("/a.warc.gz", data, headers=headers, reset_after=len(data) // 2).then(data, headers=headers)

    found = await harvest(site.url("/a.warc.gz"))

    assert (found.counters["pages"], found.candidates[0]["occurrences"], found.failures) == (900, 900, [])


async def test_a_download_that_stays_broken_is_not_taken_for_a_damaged_archive(harvest, site):
    data = members(numbered(2000))
    site.reply("/a.warc.gz", data, reset_after=len(data) // 2).then(status=404)

    found = await harvest(site.url("/a.warc.gz"))

    assert [(failure.reason, failure.retriable) for failure in found.failures] == [("http-404", True)]


async def test_robots_txt_holds_for_an_archive_but_for_those_of_common_crawl(harvest, site):
    site.robots("User-agent: *\nDisallow: /")
    site.reply(wet := "/crawl-data/CC-MAIN-2026-43/0.warc.wet.gz", members(numbered(3)))

    with pytest.raises(HarvestError, match="1 robots"):
        await harvest(site.url("/a.warc.gz"))
    assert (await harvest(site.url(wet))).counters["pages"] == 3
    assert site.paths == [wet]


async def test_a_saved_feed_gives_its_text_and_none_of_its_links_is_followed(harvest, site, tmp_path):
    item = "<description>&lt;p&gt;Le requêtage est lent.&lt;/p&gt;</description>"
    item += "<pubDate>Tue, 03 Jun 2008 09:39:21 GMT</pubDate>"
    feed = f'<rss version="2.0"><channel><item><link>{site.url("/post")}</link>{item}</item></channel></rss>'
    (tmp_path / "feed.xml").write_text(feed)

    (word,) = (await harvest(tmp_path / "feed.xml")).candidates

    assert (word["url"], word["first_seen"], site.requests) == (site.url("/post"), "2008-06-03T09:39:21Z", [])


async def test_a_saved_feed_with_unreadable_dates_gets_one_warning(harvest, tmp_path, caplog):
    item = "<item><description>Le requêtage est lent.</description><pubDate>hier soir</pubDate></item>"
    (tmp_path / "feed.xml").write_text(f'<rss version="2.0"><channel>{item * 2}</channel></rss>')

    (word,) = (await harvest(tmp_path / "feed.xml")).candidates

    assert not word["dated"]
    assert caplog.text.count("no date in 'hier soir'") == 1


@pytest.fixture
def mirror(site):
    paths = [f"crawl-data/CC-MAIN-2026-43/segments/1.2/wet/{number}.warc.wet.gz" for number in range(3)]
    site.reply("/collinfo.json", json.dumps([{"id": "CC-MAIN-2026-43"}, {"id": "CC-MAIN-2026-39"}]))
    site.reply("/crawl-data/CC-MAIN-2026-43/wet.paths.gz", gzip.compress("\n".join(paths).encode()))
    english = conversion("https://b.example/", "Le rangeage est interdit.", "eng")
    for number, path in enumerate(paths):
        data = members([english, *numbered(10, number * 10)])
        site.reply(f"/{path}", status=503).then(data) if number == 1 else site.reply(f"/{path}", data)
    return site.url("/")


async def test_the_latest_common_crawl(harvest, mirror):
    found = await harvest("commoncrawl:latest", commoncrawl_url=mirror)

    assert (found.pairs, found.words) == ({("requêtage", "requêter")}, {"requêtage"})
    assert [found.counters[name] for name in ("archives", "pages", "skipped:other-language")] == [3, 30, 3]
    assert found.candidates[0]["first_seen"] == "2019-03-04T05:06:07Z"


async def test_max_pages_stops_the_downloads(harvest, mirror, site):
    found = await harvest("commoncrawl:CC-MAIN-2026-43", commoncrawl_url=mirror, max_pages=5)

    assert (found.counters["pages"], len(site.paths)) == (5, 2)


async def test_an_unknown_crawl_and_an_unreadable_archive_are_named(harvest, mirror, tmp_path):
    (tmp_path / "a.warc").write_text("<html>Sign in first</html>")

    with pytest.raises(HarvestError, match="CC-MAIN-1999-01: http-404"):
        await harvest("commoncrawl:CC-MAIN-1999-01", commoncrawl_url=mirror)
    with pytest.raises(HarvestError, match=r"a\.warc: not-an-archive"):
        await harvest(tmp_path / "a.warc")


def test_an_archive_resumes_in_its_middle(cli):
    (cli.folder / "a.wet.gz").write_bytes(members(numbered(8000)))

    def pages():
        shown = cli("status", "--format", "json")
        return json.loads(shown.stdout)["totals"]["pages"] if shown.returncode == 0 else 0

    process = cli.start("harvest", "a.wet.gz")
    wal = cli.folder / "webaffix.db-wal"
    while not (wal.exists() and wal.stat().st_size > 900_000):
        assert process.poll() is None
        time.sleep(0.005)
    process.kill()
    process.communicate()
    assert 0 < pages() < 8000

    assert cli("resume").returncode == 0

    assert (pages(), cli.rows("export", "candidates")[0]["occurrences"]) == (8000, 8000)


async def test_a_page_that_kills_its_process_is_set_aside_and_its_archive_is_read(harvest, tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "scan_parts", scan_poisoned_parts)
    records = [*numbered(100), record("https://a.example/bad", "poison"), *numbered(100, 100)]
    (tmp_path / "a.wet.gz").write_bytes(members(records))

    found = await harvest(tmp_path / "a.wet.gz")

    assert [(failure.location, failure.reason) for failure in found.failures] == [
        ("https://a.example/bad", "scan-crashed")
    ]
    assert (found.counters["pages"], found.candidates[0]["occurrences"]) == (200, 200)


async def test_a_large_archive_is_shared_among_the_processes(harvest, tmp_path, monkeypatch):
    monkeypatch.setattr(boundaries, "SLICE", 5000)
    (path := tmp_path / "a.wet.gz").write_bytes(members(numbered(300))[:-30])

    found = await harvest(path, jobs=2)

    assert len(boundaries.slices(path)) > 5
    assert (found.counters["pages"], found.candidates[0]["occurrences"], found.counters["archives"]) == (299, 299, 1)
    assert [(failure.location, failure.reason) for failure in found.failures] == [(path.as_uri(), "damaged-archive")]


def test_an_archive_compressed_as_one_stream_stays_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(boundaries, "SLICE", 200)
    (tmp_path / "a.wet.gz").write_bytes(gzip.compress(b"".join(numbered(300))))

    assert boundaries.slices(tmp_path / "a.wet.gz") == []


@pytest.mark.skipif(sys.platform != "linux", reason="memory is only bounded there")
async def test_a_pdf_that_takes_too_much_memory_is_set_aside_and_its_zip_is_read(harvest, tmp_path):
    files = {"a.txt": "Le requêtage dure.", "b.pdf": pdf(b"q " * 5_000_000), "c.txt": "Le rangeage est fini."}
    (tmp_path / "a.zip").write_bytes(zipped(files))

    found = await harvest(tmp_path / "a.zip")

    assert [(failure.location[-14:], failure.reason) for failure in found.failures] == [
        ("a.zip#record=2", "scan-crashed")
    ]
    assert found.counters["pages"] == 2


def list_files(site, crawl, listing, count):
    paths = "\n".join(f"crawl-data/{crawl}/{number}.warc.gz" for number in range(count))
    site.reply(f"/crawl-data/{crawl}/{listing}", gzip.compress(paths.encode()))


async def test_a_block_stops_a_crawl_at_once_and_loses_no_file(harvest, site):
    list_files(site, "CC-MAIN-2026-43", "wet.paths.gz", 20)
    site.otherwise = lambda request: Response("Forbidden", 403)
    crawl = {"commoncrawl_url": site.url("/"), "jobs": 2}

    with pytest.raises(HarvestError, match="refuses our downloads"):
        await harvest("commoncrawl:CC-MAIN-2026-43", **crawl)
    assert len(site.paths) <= 1 + crawl["jobs"]

    site.otherwise = lambda request: Response(members(numbered(1)))
    found = await harvest("commoncrawl:CC-MAIN-2026-43", **crawl)
    assert (found.counters["archives"], found.failures) == (20, [])


async def test_the_files_of_a_busy_server_back_off_together(harvest, site, monkeypatch):
    monkeypatch.setattr(servers, "FIRST_PAUSE", 0.1)
    list_files(site, "CC-NEWS/2026/10", "warc.paths.gz", 2)
    site.otherwise = lambda request: (
        Response("Slow Down", 503) if len(site.paths) < 8 else Response(members(numbered(1)))
    )

    found = await harvest("commoncrawl:CC-NEWS/2026/10", commoncrawl_url=site.url("/"), jobs=2, connections=1)

    assert (found.counters["archives"], found.failures) == (2, [])
    gaps = [later.time - earlier.time for earlier, later in pairwise(site.requests[1:8])]
    assert all(gap >= 0.099 * 1.5**number for number, gap in enumerate(gaps))
