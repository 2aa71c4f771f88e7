import asyncio
import base64
import json
import logging
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from harvester.errors import HarvestError
from harvester.sources.engines.names import CREDENTIALS
from tests.harvester.sources.engines.stub import Reply, Stub
from tests.harvester.sources.engines.texts import proving, using

DOCUMENTS = {
    "news": {
        "a/1": {"text": f"{using('requêtage')} {using('dépilages')}"},
        "2": {"text": proving("horodatage", "horodater"), "url": "https://me:pw@news.example/heure"},
        "3": {"text": using("dépannage")},
        **{f"crowd{n}": {"text": using("gonflotage")} for n in range(5)},
        "last": {"text": using("gonflinage")},
    },
    "blogs": {"1": {"post": {"body": ["Un titre", proving("requêtage", "requêter")]}}},
}
BASIC = base64.b64encode(b"me:hunter2").decode()
ONE_HIT = {"hits": {"hits": [{"_id": "1", "_index": "news", "_source": {"text": using("requêtage")}}]}}


@pytest.fixture(scope="module")
def server(free_port, serving):
    binary = Path(pytest.importorskip("osmem_server").__file__).with_name("bin") / "osmem-server"
    port = free_port()
    with serving([binary, "-addr", f"127.0.0.1:{port}", "-no-ja", "-no-stdin-watch"], port) as url:
        lines = [
            json.dumps(line)
            for index, documents in DOCUMENTS.items()
            for name, source in documents.items()
            for line in ({"index": {"_index": index, "_id": name}}, source)
        ]
        body = "\n".join([*lines, ""]).encode()
        request = Request(f"{url}/_bulk?refresh=true", body, {"Content-Type": "application/x-ndjson"})
        build_opener(ProxyHandler({})).open(request).close()
        yield url


@pytest.fixture
def cluster():
    """Answers every query with the same document."""
    with Stub() as stub:
        stub.answer = lambda request: Reply(ONE_HIT)
        stub.engine = f"opensearch:{stub.url}/news"
        stub.secret_engine = stub.engine.replace("//", "//me:hunter2@")
        yield stub


async def test_scans_the_text_of_each_document_once(harvest, server):
    found = await harvest(engine=f"opensearch:{server}/news", pages_per_query=2)

    urls = {row["word"]: row["url"] for row in found.candidates}
    assert found.words == {"requêtage", "dépilage", "horodatage", "gonflotage", "gonflinage"}
    assert found.counters["pages"] == 5
    assert (urls["requêtage"], urls["horodatage"]) == (f"{server}/news/_doc/a%2F1", "https://news.example/heure")


async def test_confirms_in_one_query_with_the_index_and_field_as_options(harvest, server, tmp_path):
    (tmp_path / "source.txt").write_text("Nous avons refait le requêtage de la base hier.", encoding="utf-8")
    options = {"confirm_with": f"opensearch:{server}", "engine_index": "blogs", "engine_field": "post.body"}

    found = await harvest(tmp_path / "source.txt", **options)

    assert found.pairs == {("requêtage", "requêter")}
    assert found.counters["confirmations"] == 1


@pytest.mark.parametrize(("index", "complaint"), [("nowhere", "no such index"), ("blogs", "no document has the field")])
async def test_names_a_missing_index_or_field(harvest, server, index, complaint):
    with pytest.raises(HarvestError, match=complaint):
        await harvest(engine=f"opensearch:{server}/{index}")


@pytest.mark.parametrize("trouble", [{"timed_out": True}, {"_shards": {"failed": 1}}])
async def test_partial_results_are_never_recorded_as_no_hits(harvest, cluster, trouble):
    cluster.fault = lambda request: Reply({"hits": {"hits": []}} | trouble) if b'"col*age"' in request.body else None

    found = await harvest(engine=cluster.engine)

    assert [(failure.location, failure.reason) for failure in found.failures] == [("col*age", "partial-results")]


async def test_coins_words_when_wildcards_are_switched_off(harvest, cluster):
    refusal = Reply({"error": {"reason": "[wildcard] queries cannot be executed"}}, 400)
    cluster.fault = lambda request: refusal if b"wildcard" in request.body else None

    found = await harvest(engine=cluster.engine)

    assert (found.words, found.failures) == ({"requêtage"}, [])


async def test_credentials_reach_the_engine_and_nothing_else(harvest, cluster, caplog, tmp_path):
    echo = Reply({"error": {"reason": f"bad query from me:hunter2 (Basic {BASIC})"}}, 400)
    cluster.fault = lambda request: echo if b'"col*age"' in request.body else None
    caplog.set_level(logging.DEBUG)

    found = await harvest(engine=cluster.secret_engine)

    written = caplog.text.encode() + b"".join(path.read_bytes() for path in tmp_path.glob("webaffix.db*"))
    assert {request.headers["Authorization"] for request in cluster.requests} == {f"Basic {BASIC}"}
    assert "bad query" in found.failures[0].detail
    assert b"hunter2" not in written
    assert BASIC.encode() not in written


async def test_follows_no_redirect(harvest, cluster):
    with Stub() as elsewhere:
        cluster.fault = lambda request: Reply("", 307, (("Location", f"{elsewhere.url}/news/_search"),))
        with pytest.raises(HarvestError, match=f"redirects to {elsewhere.url}"):
            await harvest(engine=cluster.secret_engine)

    assert elsewhere.requests == []


async def test_a_resumed_session_takes_its_credentials_from_the_environment(harvest, cluster, cli, monkeypatch):
    cluster.fault = lambda request: Reply("", 503) if len(cluster.requests) > 6 else None
    with pytest.raises(HarvestError, match="is down"):
        await harvest(engine=cluster.secret_engine)
    cluster.fault = lambda request: None if BASIC in request.headers.get("Authorization", "") else Reply("", 401)

    refused = await asyncio.to_thread(cli, "resume")
    monkeypatch.setenv(CREDENTIALS, cluster.url.replace("//", "//me:hunter2@"))
    resumed = await asyncio.to_thread(cli, "resume")

    assert (refused.returncode, resumed.returncode) == (1, 0)
    assert CREDENTIALS in refused.stderr
