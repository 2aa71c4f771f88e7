import asyncio

import pytest

from harvester.service.web.rendering import marked, source
from harvester.service.web.timeline import MOST_BARS, timeline
from tests.serving import PATIENCE, serving
from tests.stock import page, store

MARKUP = '"><script>alert(1)</script><img src=x onerror=alert(1)>'


async def test_an_empty_database_has_its_pages(tmp_path):
    async with serving(tmp_path) as service:
        assert "None yet" in (await service.get("/overview")).text
        assert "No word yet" in (await service.get("/")).text
        assert "Nothing here" in (await service.get("/review")).text


async def test_the_overview_shows_the_funnel_and_the_sessions(service):
    overview = await service.get("/overview")

    assert overview.texts(".funnel b") == ["5", "5", "5", "4", "4"]
    assert overview.texts(".session h3") == ["news", "code"]
    assert overview.texts("#rejected tr") == ["typo 1"]


async def test_a_refused_form_keeps_what_was_typed(service):
    reply = await service.post("/sessions", data={"sources": "absent", "suffix": "age"})

    assert reply.status == 400
    assert "absent" in reply.texts("[role=alert]")[0]
    assert reply.texts("textarea") == ["absent"]


async def test_the_review_marks_both_forms_and_downloads_its_selection(service):
    review = await service.get("/review?suffix=tion&site=news.example")

    assert review.texts("blockquote mark") == ["priorisation", "prioriser"]
    assert review.select("a.source")[0].attributes["href"] == "https://news.example/priorisation/0"
    download = await service.get(review.select("a[href$=csv]")[0].attributes["href"])
    assert download.text.startswith("\ufeffword,base,")
    assert download.text.splitlines()[1:] == [
        "priorisation,prioriser,0.800,1,pending,priorisation,Le priorisation de la table est lent.,"
        "https://news.example/priorisation/0,,pending,,,"
    ]


async def test_the_next_page_keeps_the_filters(service):
    first = await service.get("/review?list=candidates&suffix=tion&limit=1")
    second = await service.get(first.select("[rel=next]")[0].attributes["href"])

    assert (first.texts(".word"), second.texts(".word")) == (["priorisation"], ["ubérisation"])
    assert not second.select("[rel=next]")


async def test_a_browser_without_script_decides_in_bulk_and_undoes(service):
    form = [("action", "reject foreign"), ("item", "floutage flouter"), ("item", "requêtage"), ("back", "/review")]

    after = await service.get((await service.post("/review", data=form)).headers["Location"])
    assert after.texts(".word") == ["priorisation"]

    await service.post("/review/undo", data={"id": after.select("[name=id]")[0].attributes["value"]})
    assert len((await service.get("/review")).select(".row")) == 4


async def test_the_word_page_ends_by_showing_the_morphology(service):
    async with asyncio.timeout(PATIENCE):
        while (word := await service.get("/words/Floutage")).select("#analysis[data-live]"):
            pass

    assert word.texts(".concordance mark") == ["floutage"]
    assert word.texts(".bars tr") == ["code.example 1"]
    assert word.texts(".signs.for li") == ["a known or borrowed stem"]
    assert word.texts(".signs.against li") == ["a likely slip from a commoner word"]
    assert "floutages" in word.texts(".paradigm td")
    assert "".join(word.texts(".segments span")) == "floutage"
    assert "flouter" in word.texts(".family")[0]


async def test_harvested_text_and_addresses_stay_text(service):
    hostile = {"sentence": 1, "before": MARKUP, "url": f"javascript:alert(1)//{MARKUP}"}
    await store(service.supervisor.database, MARKUP, page("floutage", MARKUP, **hostile))
    await service.get("/api/status")

    edit = {"action": "edit", "items": [{"word": "floutage"}], "entry": {"note": MARKUP}, "reviewer": MARKUP}
    assert (await service.post("/api/reviews", edit)).status == 201

    lists = ("/", "/review", "/review?list=candidates", "/review?q=%22%3E%3Cimg%3E")
    for path in (*lists, "/overview", "/sessions", "/words/floutage"):
        reply = await service.get(path)
        assert "&lt;script&gt;" in reply.text
        assert not reply.select("img, [onerror], script:not([src]), [href^=javascript]")


@pytest.mark.parametrize(
    "url",
    ["javascript:alert(1)", " JavaScript://a.example/%0aalert(1)", "data:text/html,a", "file:///a", "//a.example"],
)
def test_only_a_web_address_becomes_a_link(url):
    assert source(url).startswith("<span")


def test_whole_forms_are_marked():
    assert marked("<b>l’auto-floutage</b> flouter", "auto-floutage", "floute") == (
        "&lt;b&gt;l’<mark>auto-floutage</mark>&lt;/b&gt; flouter"
    )
    assert marked("Floutages, défloutage & floute", "floutage", "floute") == (
        '<mark>Floutages</mark>, défloutage &amp; <mark class="base">floute</mark>'
    )


@pytest.mark.parametrize("first", ["2026-02-27", "2024-01-31", "1996-05-01", "0001-01-01"])
def test_a_timeline_stays_small_and_loses_no_count(first):
    bars = timeline({first: 2, "2026-03-01": 3, "not a date": 7})

    assert len(bars) <= MOST_BARS
    assert [count for _, count in bars if count] == [2, 3]
