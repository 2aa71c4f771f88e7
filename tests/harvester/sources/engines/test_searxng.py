import json
import os
import re
from pathlib import Path

import pytest

from harvester.errors import HarvestError
from tests.harvester.sources.engines.stub import Reply, Stub
from tests.harvester.sources.engines.texts import proving, using

ENVIRONMENT = Path(os.environ.get("WEBAFFIX_TEST_SEARXNG", Path(__file__).parents[4] / ".searxng"))
PAGES = {
    "/requete": proving("requêtage", "requêter"),
    "/heure": using("horodatage"),
    "/heure-bis": f"Voici la suite. {using('horodatage')}",
    "/heure-preuve": proving("horodatage", "horodater"),
}


class Web(Stub):
    """Pages, and the upstream engine that finds them, two at a time."""

    def answer(self, request):
        if request.path in PAGES:
            return Reply(f"<html lang='fr'><body><p>{PAGES[request.path]}</p></body></html>")
        if request.path != "/find":
            return super().answer(request)
        words = set(re.findall(r"\w+", request.parameters["q"]))
        paths = [path for path, text in PAGES.items() if words <= set(re.findall(r"\w+", text))]
        end = 2 * int(request.parameters["page"])
        return Reply({"hits": [{"url": self.url + path, "title": path, "text": path} for path in paths[end - 2 : end]]})


@pytest.fixture(scope="module")
def web():
    with Web() as stub:
        yield stub


@pytest.fixture(scope="module")
def searxng(web, tmp_path_factory, free_port, serving):
    python = ENVIRONMENT / "bin" / "python"
    if not python.exists():
        pytest.skip("SearXNG is not installed")
    port, folder = free_port(), tmp_path_factory.mktemp("searxng")
    upstream = {"name": "upstream", "engine": "json_engine", "shortcut": "up", "categories": "general", "timeout": 20}
    upstream |= {"enable_http": True, "paging": True, "search_url": web.url + "/find?q={query}&page={pageno}"}
    upstream |= {"results_query": "hits", "url_query": "url", "title_query": "title", "content_query": "text"}
    settings = {
        "use_default_settings": {"engines": {"keep_only": []}},
        "plugins": {},
        "server": {"bind_address": "127.0.0.1", "port": port, "secret_key": "only-for-this-test", "limiter": False},
        "search": {"formats": ["html", "json"], "autocomplete": "", "ban_time_on_fail": 0},
        "engines": [upstream],
    }
    (folder / "settings.yml").write_text(json.dumps(settings))
    configured = os.environ | {"SEARXNG_SETTINGS_PATH": str(folder / "settings.yml"), "TMPDIR": str(folder)}
    with serving([python, "-m", "searx.webapp"], port, env=configured) as url:
        yield f"searxng:{url}"


@pytest.fixture
def instance():
    """Finds nothing, unless a fault says otherwise."""
    with Stub() as stub:
        stub.answer = lambda request: Reply({"results": []})
        stub.engine = f"searxng:{stub.url}"
        yield stub


async def test_harvests_by_coining_words(harvest, searxng):
    found = await harvest(engine=searxng, allow_private=True)

    assert found.pairs == {("requêtage", "requêter"), ("horodatage", "horodater")}
    assert found.failures == []


async def test_confirms_a_frequent_word(harvest, searxng, tmp_path):
    (tmp_path / "source.txt").write_text(using("horodatage"), encoding="utf-8")

    found = await harvest(tmp_path / "source.txt", confirm_with=searxng, allow_private=True, pages_per_query=2)

    assert found.pairs == {("horodatage", "horodater")}


async def test_a_hit_on_a_private_host_is_not_fetched(harvest, searxng, web):
    web.requests.clear()

    found = await harvest(engine=searxng)

    assert found.counters["hits"] > 0
    assert {request.path for request in web.requests} == {"/find"}


async def test_failing_upstream_engines_are_an_outage(harvest, searxng, web, monkeypatch):
    monkeypatch.setattr(web, "fault", lambda request: Reply("broken", 500))

    with pytest.raises(HarvestError, match=r"is down: .*upstream engines failed \(upstream"):
        await harvest(engine=searxng)


async def test_searches_only_for_words_that_the_lexicon_lacks(harvest, instance):
    await harvest(engine=instance.engine)

    asked = {request.parameters["q"] for request in instance.requests}
    assert {'"requêtage"', '"horodatage"'} <= asked
    assert '"filtrage"' not in asked


async def test_results_with_an_unresponsive_engine_are_partial(harvest, instance):
    partial = Reply({"results": [{"url": "javascript:alert(1)"}], "unresponsive_engines": [["one", "timeout"]]})
    instance.fault = lambda request: partial if request.parameters["q"] == '"requêtage"' else None

    found = await harvest(engine=instance.engine)

    assert [(failure.location, failure.reason) for failure in found.failures] == [("requêtage", "partial-results")]


async def test_says_that_json_is_switched_off(harvest, instance):
    instance.fault = lambda request: Reply("<h1>Forbidden</h1>", 403)

    with pytest.raises(HarvestError, match=r"search\.formats"):
        await harvest(engine=instance.engine)


@pytest.mark.parametrize("hits", [1, 10])
async def test_a_captcha_on_a_later_page_is_no_failure(harvest, instance, hits):
    def answer(request):
        if request.parameters["pageno"] != "1":
            return Reply({"results": [], "unresponsive_engines": [["duckduckgo", "CAPTCHA"]]})
        return Reply({"results": [{"url": f"ftp://a.example/{number}"} for number in range(hits)]})

    instance.answer = answer

    found = await harvest(engine=instance.engine)

    assert found.failures == []
    assert any(request.parameters["pageno"] == "2" for request in instance.requests) == (hits == 10)
