import csv
import io
import json

import pytest
from prometheus_client.parser import text_string_to_metric_families

from harvester.service.web import totals
from harvester.service.web.api import ENDPOINTS
from harvester.service.web.queries import ListQuery
from harvester.settings.options import HarvestSettings
from tests.serving import article, serving
from tests.stock import page, store

JSON = {"Content-Type": "application/json"}
ODD_TEXTS = ["\0", "a\0b", "\ud800", "a\nb", "x" * 5000, "../..", "~nobody", "%", "http://[", "1e999", "9" * 30, "-"]
ODD_VALUES = [*ODD_TEXTS, *([text] for text in ODD_TEXTS), "", 10**30, -1, 1e308, 0.5, True, [], [[]], [1], {"a": 1}]


async def test_a_session_gives_its_pairs(tmp_path, site):
    site.reply("/", article("requêt"))
    async with serving(tmp_path, allow_private=True) as service:
        session = await service.harvest(site.url("/"), site.url("/gone"), depth=0, delay=0)
        (pair,) = (await service.get("/api/pairs")).json["items"]
        (evidence,) = (await service.get("/api/evidence")).json["items"]

    assert (session["pages"], session["tasks_left"]) == (1, 0)
    assert [failure["location"] for failure in session["first_failures"]] == [site.url("/gone")]
    assert (pair["word"], pair["base"], pair["review"]) == ("requêtage", "requêter", "pending")
    assert evidence["url"] == site.url("/")


async def test_lists_are_filtered(service):
    expected = {
        "candidates": ["requêtage", "floutage", "priorisation", "ubérisation"],
        "candidates?suffix=-TION": ["priorisation", "ubérisation"],
        "candidates?session=code&min_score=0": ["requêtage", "floutage", "mesage"],
        "candidates?q=UBE%CC%81R": ["ubérisation"],
        "candidates?q=%25": [],
        "candidates?pos=noun&process=suffix&affix=-tion": ["priorisation", "ubérisation"],
        "candidates?pos=verb,adverb": [],
        "candidates?novelty=established&q=prio": ["priorisation"],
        "pairs?novelty=unrecorded&q=prio": [],
        "pairs?site=news.example": ["priorisation"],
        "pairs?q=quérir": ["requêtage"],
        "evidence?word=floutage": ["floutage"],
        "rejections?reason=typo": ["mesage"],
    }
    assert {query: await service.words(f"/api/{query}") for query in expected} == expected


@pytest.mark.parametrize("table", ["sessions", "candidates", "pairs", "evidence"])
async def test_the_cursor_leads_through_the_whole_list(service, table):
    rows, after = [], ""
    while after is not None:
        reply = (await service.get(f"/api/{table}?limit=1&after={after}")).json
        rows, after = rows + reply["items"], reply["next"]

    assert len(rows) > 1
    assert rows == (await service.get(f"/api/{table}")).json["items"]


async def test_a_review_shows_in_exports_and_totals_until_it_is_undone(service):
    items = [{"word": "floutage", "base": "flouter"}]
    decided = (await service.post("/api/reviews", {"action": "accept", "items": items})).json

    export = await service.get("/api/export/pairs?review=accepted&format=csv")
    assert export.text.splitlines() == ["word,base,score,pages,review", "floutage,flouter,0.800,1,accepted"]
    assert (await service.get("/api/status")).json["reviews"]["pairs"]["precision"] == 1

    undone = [await service.request("DELETE", f"/api/reviews/{decided['id']}") for _ in range(2)]
    assert [reply.status for reply in undone] == [200, 404]
    assert await service.words("/api/pairs?review=accepted") == []


async def test_totals_that_are_slow_to_count_lag_and_then_catch_up(service, monkeypatch):
    async def candidates():
        return (await service.get("/api/status")).json["totals"]["candidates"]

    assert await candidates() == 4
    monkeypatch.setattr(totals, "PATIENCE", 0)
    monkeypatch.setattr(totals, "REST", 1e9)
    await service.post("/api/reviews", {"action": "reject", "items": [{"word": "floutage"}]})
    assert await candidates() == 4

    monkeypatch.setattr(totals, "REST", 0)
    while (count := await candidates()) == 4:
        pass
    assert count == 3


async def test_a_corrected_base_teaches_later_sessions_its_scheme(service, files):
    odd = "".join(article(stem).replace("uber", "ubifier") for stem in ("zorglub", "tramolub"))
    (files / "a.html").write_text(article("flout") + odd)
    await service.harvest("a.html")
    assert await service.words("/api/pairs?q=ubifier&min_score=0") == []

    await service.post("/api/reviews", {"action": "correct", "items": [{"word": "zorglubage"}], "base": "zorglubifier"})
    await service.post("/api/reviews", {"action": "reject", "items": [{"word": "floutage"}], "reason": "code"})
    await service.harvest("a.html")

    assert sorted(await service.words("/api/evidence?q=ubifier&min_score=0")) == ["tramolubage", "zorglubage"]
    assert "floutage" not in await service.words("/api/candidates")


async def test_a_download_is_what_the_command_exports(service, cli):
    download = await service.get("/api/export/evidence?suffix=age&format=tsv")

    assert download.headers["Content-Disposition"] == 'attachment; filename="evidence.tsv"'
    assert download.text == cli("export", "evidence", "--suffix", "age", "--format", "tsv").stdout


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
async def test_a_formula_stays_text_in_a_download(service, format, delimiter):
    hostile = page("floutage", "a.example", sentence=1, before='=SUM(1,2)\t"\r\n@A1 ', url="+cmd|x")
    await store(service.supervisor.database, "hostile", hostile)

    text = (await service.get(f"/api/export/evidence?word=floutage&format={format}")).text

    *_, last = rows = list(csv.DictReader(io.StringIO(text), delimiter=delimiter))
    assert len(rows) == 2
    assert (last["word_context"][:5], last["url"]) == ("'=SUM", "'+cmd|x")


async def test_a_mistake_is_named(service):
    item = {"word": "floutage"}
    cases = [
        ("/api/sessions", {}, 400, "sources"),
        ("/api/sessions", {"sources": ["."], "dept": 1}, 400, "dept: unknown option"),
        ("/api/sessions", {"sources": ["."], "depth": 10**30}, 400, "depth"),
        ("/api/sessions", {"sources": ["."], "session": "a/b"}, 400, "session"),
        ("/api/sessions", {"sources": ["absent"]}, 400, "absent"),
        ("/api/sessions", ["."], 400, "JSON object"),
        ("/api/sessions/code/pause", None, 409, "is done"),
        ("/api/sessions/absent/cancel", None, 404, "absent"),
        ("/api/reviews", {"action": "accept", "items": [{"word": "absent"}]}, 404, "absent"),
        ("/api/reviews", {"action": "correct", "items": [item], "base": "=1+1"}, 400, "base"),
        ("/api/reviews", {"action": "reject", "items": [item], "reason": "wrong-link"}, 400, "needs its base"),
        ("/api/pairs", None, 405, "method"),
    ]
    for path, body, status, named in cases:
        reply = await service.post(path, body)
        assert (reply.status, named in reply.json["error"]) == (status, True), reply.text


async def test_a_body_that_is_not_plain_json_is_refused(service):
    for body in [
        b"",
        b"{",
        b"\xff",
        b"[" * 100_000,
        b'{"a":' * 50_000,
        b'{"delay":NaN}',
        b'{"depth":%s}' % (b"9" * 9999),
    ]:
        assert (await service.request("POST", "/api/sessions", data=body, headers=JSON)).status == 400
    assert (await service.request("POST", "/api/sessions", data="{}")).status == 415


async def test_no_option_of_a_session_gives_a_500(service, monkeypatch):
    # What passes the checks is stored and shown, but hundreds of harvests would be slow.
    monkeypatch.setattr(service.supervisor, "_launch", lambda *_: None)
    for option in HarvestSettings.model_fields:
        for value in ODD_VALUES:
            body = json.dumps({"sources": ["."], option: value})
            reply = await service.request("POST", "/api/sessions", data=body, headers=JSON)
            assert reply.status in (200, 201, 400, 403), (option, value)
    assert (await service.get("/")).status == 200


async def test_no_field_of_a_decision_gives_a_500(service):
    for value in ODD_VALUES:
        sound = {"action": "correct", "items": [{"word": "floutage"}], "base": "flouter"}
        changes = [{name: value} for name in (*sound, "reason")]
        changes += [{"items": [{"word": value}]}, {"items": [{"word": "floutage", "base": value}]}]
        for change in changes:
            reply = await service.request("POST", "/api/reviews", data=json.dumps(sound | change), headers=JSON)
            assert reply.status in (400, 404) or change == {"items": [{"word": "floutage", "base": ""}]}, change


async def test_no_address_gives_a_500(service):
    starts = [f"/api/evidence?{name}=" for name in ListQuery.model_fields]
    starts += [f"/review?{name}=" for name in ("q", "site", "session", "suffix", "decided", "after", "list")]
    starts += ["/api/sessions/", "/api/sessions?after=", "/api/export/", "/api/export/pairs?q=", "/words/", "/static/"]
    for start in starts:
        for value in ["%00", "%ff", "%ed%a0%80", "%", "-1", "nan", "9" * 5000, "WzEsMl0", "%c3%a9", "..%2f..", "%27"]:
            assert (await service.get(start + value)).status in (200, 400, 403, 404), start + value
            assert (await service.request("DELETE", f"/api/reviews/{value}")).status == 404


async def test_the_description_covers_every_endpoint_and_its_references_resolve(service):
    reply = await service.get("/api/openapi.json")
    paths, schemas = reply.json["paths"], reply.json["components"]["schemas"]

    assert len({operation["operationId"] for path in paths.values() for operation in path.values()}) == len(ENDPOINTS)
    assert {part.partition('"')[0].rpartition("/")[2] for part in reply.text.split('"$ref": "')[1:]} <= set(schemas)
    assert "allow_private" not in schemas["Harvest"]["properties"]


async def test_prometheus_reads_the_metrics(service):
    families = text_string_to_metric_families((await service.get("/metrics")).text)
    values = {(one.name, *one.labels.values()): one.value for family in families for one in family.samples}

    assert values["webaffix_funnel", "candidates"] == 4
    assert values["webaffix_sessions", "done"] == 2
    assert values["webaffix_healthy", "writer"] == 1
