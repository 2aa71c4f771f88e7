import os
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest

from harvester.errors import HarvestError
from harvester.sources.engines import mediawiki, pace
from tests.harvester.sources.engines.fake_cirrus import error
from tests.harvester.sources.engines.stub import HANG_UP, Reply
from tests.harvester.sources.engines.texts import proving, using

INSTALLED = Path("/usr/share/mediawiki")
REAL_PAGES = {
    "Bases & requêtes ?": proving("requêtage", "requêter"),
    "L'heure/Été": proving("horodatage", "horodater"),
    "Connu": using("dépannage"),
}
PARTIAL = Reply({"warnings": [{"code": "cirrussearch-timed-out"}], "query": {"search": []}})


def on(prefix, *replies):
    """A fault that answers the first searches that begin with `prefix`."""
    waiting = list(replies)
    return lambda request: (
        waiting.pop(0) if waiting and request.parameters.get("srsearch", "").split(" ")[0] == prefix else None
    )


@pytest.fixture
def wiki(wiki):
    wiki.pages = {"Neuf": using("requêtage")}
    return wiki


@pytest.fixture(scope="module")
def real_wiki(tmp_path_factory, free_port, serving):
    if not (shutil.which("php") and INSTALLED.is_dir()):
        pytest.skip("MediaWiki is not installed")
    folder, port = tmp_path_factory.mktemp("wiki"), free_port()
    configured = os.environ | {"MW_CONFIG_FILE": str(folder / "LocalSettings.php")}

    def maintain(script, *arguments, **options):
        command = ["php", INSTALLED / "maintenance" / script, *arguments]
        subprocess.run(command, check=True, capture_output=True, encoding="utf-8", **options)

    database = ["--dbtype", "sqlite", "--dbpath", folder, "--dbname", "wiki", "--confpath", folder]
    site = ["--server", f"http://127.0.0.1:{port}", "--scriptpath", "", "--lang", "fr"]
    maintain("install.php", *database, *site, "--pass", "only-for-this-test", "Essai", "Admin")
    for title, text in REAL_PAGES.items():
        maintain("edit.php", "-u", "Admin", title, input=text, env=configured)
    maintain("runJobs.php", env=configured)
    command = ["php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}", "-t", INSTALLED]
    with serving(command, port, env=configured) as url:
        yield f"mediawiki:{url}"


async def test_reads_a_real_wiki_that_has_no_cirrus(harvest, real_wiki):
    found = await harvest(engine=real_wiki)

    assert found.pairs == {("requêtage", "requêter"), ("horodatage", "horodater")}
    assert found.failures == []


async def test_confirms_on_a_real_wiki(harvest, real_wiki, tmp_path):
    (tmp_path / "source.txt").write_text(using("requêtage"), encoding="utf-8")

    found = await harvest(tmp_path / "source.txt", confirm_with=f"{real_wiki}/api.php", pages_per_query=1)

    assert found.pairs == {("requêtage", "requêter")}


async def test_recognises_a_real_wikis_lag(harvest, real_wiki, monkeypatch):
    monkeypatch.setitem(mediawiki.FORMAT, "maxlag", "-2")

    with pytest.raises(HarvestError, match="is down: maxlag"):
        await harvest(engine=real_wiki, retries=0)


async def test_says_who_asks_and_lets_a_lagging_wiki_refuse(harvest, wiki):
    await harvest(engine=wiki.engine, contact="me@example.org")

    for request in wiki.searches:
        assert "me@example.org" in request.headers["User-Agent"]
        assert "gzip" in request.headers["Accept-Encoding"]
        assert request.parameters["maxlag"] == "5"


async def test_follows_continuations_up_to_the_pages_asked(harvest, wiki):
    wiki.pages = {f"P{n}": using("requêtage") for n in range(9)}
    wiki.largest_reply = 2

    await harvest(engine=wiki.engine, pages_per_query=5)

    asked = [one.parameters for one in wiki.searches if one.parameters["srsearch"] == "req*age"]
    assert [(one.get("sroffset"), one["srlimit"]) for one in asked] == [(None, "5"), ("2", "3"), ("4", "1")]


async def test_tries_again_after_trouble_that_passes(harvest, wiki):
    troubles = [
        error("cirrussearch-too-busy-error"),
        error("internal_api_error_DBQueryError"),
        Reply({"error": {"code": "ratelimited", "info": "Trop vite."}}),
        Reply("<h1>Bad gateway</h1>", 502),
        Reply("<h1>Maintenance</h1>"),
        Reply({"batchcomplete": True}),
        PARTIAL,
    ]
    wiki.fault = on("req*age", *troubles)

    found = await harvest(engine=wiki.engine, retries=len(troubles))

    assert (found.words, found.failures) == ({"requêtage"}, [])


@pytest.mark.parametrize(
    "refusal", [error("maxlag", ("Retry-After", "0")), Reply("slow down", 429, (("Retry-After", "1"),))]
)
async def test_asks_nothing_during_a_pause(harvest, wiki, refusal, monkeypatch):
    monkeypatch.setattr(mediawiki, "SHORTEST_LAG_PAUSE", 1.0)
    wiki.fault = on("dép*age", refusal)

    await harvest(engine=wiki.engine)

    refused, following = next(pair for pair in pairwise(wiki.searches) if "dép*age " in pair[0].parameters["srsearch"])
    assert following.time - refused.time >= 0.99


async def test_rests_after_a_slow_reply(harvest, wiki, monkeypatch, tmp_path):
    monkeypatch.setattr(pace, "SLOW_REPLY", 0)
    monkeypatch.setattr(mediawiki, "SLOW_REPLY_PAUSE", 0.8)
    (tmp_path / "source.txt").write_text(f"{using('dépilage')} {using('horodatage')}", encoding="utf-8")

    await harvest(tmp_path / "source.txt", confirm_with=wiki.engine, delay=0.01)

    first, second = wiki.searches
    assert second.time - first.time >= 0.79


@pytest.mark.parametrize(
    ("reply", "reason", "tries"),
    [
        (PARTIAL, "partial-results", 3),
        (error("cirrussearch-backend-error"), "engine-error", 3),
        (error("cirrussearch-parse-error"), "query-refused", 2),
        (
            Reply({"warnings": [{"code": "cirrussearch-regex-too-complex-error"}], "query": {"search": []}}),
            "query-refused",
            1,
        ),
    ],
)
async def test_a_failed_query_is_never_recorded_as_no_hits(harvest, wiki, reply, reason, tries):
    wiki.fault = on("req*age", *[reply] * 9)

    found = await harvest(engine=wiki.engine, retries=1)

    assert [(failure.location, failure.reason) for failure in found.failures] == [("req*age", reason)]
    assert wiki.queries.count("req*age") == tries


async def test_reads_the_hits_of_partial_results(harvest, wiki):
    wiki.fault = on("req*age", Reply(PARTIAL.body | {"query": {"search": [{"title": "Neuf"}]}}))

    found = await harvest(engine=wiki.engine, retries=0)

    assert found.words == {"requêtage"}
    assert [failure.reason for failure in found.failures] == ["partial-results"]


@pytest.mark.parametrize("outage", [HANG_UP, error("cirrussearch-backend-error"), PARTIAL, Reply("", 403)])
async def test_an_outage_ends_the_harvest_and_loses_no_query(harvest, wiki, outage):
    wiki.fault = lambda request: outage if len(wiki.searches) > 5 else None
    with pytest.raises(HarvestError, match=r"the engine mediawiki:http://127\S+ (is down|cannot be used): [^\n]+$"):
        await harvest(engine=wiki.engine)
    wiki.fault = lambda request: None

    found = await harvest(engine=wiki.engine)

    assert (found.words, found.failures) == ({"requêtage"}, [])
    assert found.counters["queries"] == 20


async def test_gives_up_on_an_engine_that_fails_every_pattern(harvest, wiki):
    wiki.fault = lambda request: PARTIAL if "*" in request.parameters.get("srsearch", "") else None

    with pytest.raises(HarvestError, match="in a row"):
        await harvest(engine=wiki.engine, retries=0)


async def test_a_large_wiki_without_cirrus_is_searched_for_coined_words(harvest, wiki):
    plain = Reply({"query": {"extensions": [], "statistics": {"pages": 10**6}, "general": {"articlepath": "/wiki/$1"}}})
    wiki.fault = lambda request: plain if "meta" in request.parameters else None

    found = await harvest(engine=wiki.engine)

    assert found.words == {"requêtage"}
    assert not [query for query in wiki.queries if "*" in query or " OR " in query]


def test_a_dead_engine_gets_one_line(cli, free_port):
    result = cli("harvest", "--engine", f"mediawiki:http://127.0.0.1:{free_port()}", "--retries", "0")

    assert result.returncode == 1
    assert "is down" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize("outage", [HANG_UP, error("cirrussearch-backend-error"), Reply("", 403)])
async def test_a_page_that_is_down_with_its_wiki_is_no_dead_link(harvest, wiki, outage):
    """The wiki goes down just as its first hit is asked for."""
    wiki.fault = lambda request: outage if wiki.fetched else None
    with pytest.raises(HarvestError, match="the engine"):
        await harvest(engine=wiki.engine, retries=0)
    wiki.fault = lambda request: None

    found = await harvest(engine=wiki.engine)

    assert (found.words, found.failures) == ({"requêtage"}, [])


async def test_a_query_that_failed_during_a_short_outage_is_asked_again(harvest, wiki):
    wiki.fault = on("req*age", HANG_UP, HANG_UP)

    found = await harvest(engine=wiki.engine, retries=1)

    assert (found.words, found.failures) == ({"requêtage"}, [])
