import feedparser
import pytest

from tests.stock import page, store


async def decide(service, action, word="floutage", base=None, **fields):
    reply = await service.post("/api/reviews", {"action": action, "items": [{"word": word, "base": base}], **fields})
    assert reply.status == 201, reply.text
    return reply.json


async def test_a_correction_outlasts_the_judge_reaches_filters_and_exports_and_is_undone(service):
    edit = await decide(service, "edit", entry={"lemma": "flouté", "pos": "adjective", "affix": "-é", "note": "Rare"})
    await store(service.supervisor.database, "later", page("floutage", "code.example", sentence=1))

    (row,) = (await service.get("/api/candidates?pos=adjective&affix=-%C3%A9")).json["items"]
    assert (row["word"], row["lemma"], row["note"], row["review"]) == ("floutage", "flouté", "Rare", "pending")
    assert "floutées,flouté.A:fp" in (await service.get("/api/export/candidates?format=dela&word=floutage")).text

    await service.request("DELETE", f"/api/reviews/{edit['id']}")
    assert (await service.get("/api/words/floutage")).json["pos"] == "noun"


async def test_the_chosen_quotation_is_the_one_exported(service):
    await store(service.supervisor.database, "later", page("floutage", "z.example", sentence=1, before="Oui. "))
    chosen = next(
        one for one in (await service.get("/api/words/floutage")).json["quotations"] if "Oui" in one["context"]
    )

    await decide(service, "edit", entry={"quotation": chosen["id"]})

    assert (await service.get("/api/candidates?word=floutage")).json["items"][0]["url"] == chosen["url"]
    assert (await service.get("/api/export/pairs?word=floutage&details=true")).json["sentence"] == chosen["context"]


async def test_a_word_that_is_not_new_stays_so_when_its_pair_is_accepted(service):
    await decide(service, "not-new")
    await decide(service, "accept", base="flouter")

    assert await service.words("/api/candidates?novelty=established&review=accepted") == ["floutage"]
    assert (await service.get("/api/words/floutage")).json["review_reason"] == "not-new"


async def test_only_changing_someone_elses_decision_overrides_it(service):
    steps = [("accept", "Anne"), ("accept", "Bruno"), ("reject", "Bruno"), ("accept", "Anne")]

    replies = [await decide(service, action, reviewer=name) for action, name in steps]

    assert [[one["overrides"] for one in reply["overridden"]] for reply in replies] == [[], [], [], ["Bruno"]]
    assert "overrides Bruno" in (await service.get("/words/floutage")).text


async def test_a_refused_entry_keeps_what_was_typed_and_changes_nothing(service):
    reply = await service.post("/words/floutage", data={"lemma": "flou", "base": "deux mots", "note": "Longue note"})

    assert (reply.status, reply.texts("textarea")) == (400, ["Longue note"])
    assert (await service.get("/api/words/floutage")).json["history"] == []


@pytest.mark.parametrize(("typed", "found"), [("REQUETAGE", 1), ("uber", 1), ("prïor", 1), ("*", 0), ("[a-z]", 0)])
async def test_search_ignores_accents_and_has_no_wildcard(service, typed, found):
    assert len((await service.get("/api/candidates", params={"q": typed})).json["items"]) == found


@pytest.mark.parametrize("sort", ["recent", "frequency", "novelty", "found"])
@pytest.mark.parametrize("table", ["candidates", "pairs", "rejections"])
async def test_paging_gives_the_export_in_every_order(service, table, sort):
    await store(service.supervisor.database, "later", page("ubérisation", "z.example", sentence=1, before="Oui. "))
    listed, after = [], ""
    while after is not None:
        found = (await service.get(f"/api/{table}?sort={sort}&limit=1&after={after}")).json
        listed, after = listed + [row["word"] for row in found["items"]], found["next"]

    exported = (await service.get(f"/api/export/{table}?sort={sort}&format=tsv")).text.splitlines()[1:]
    assert listed == [line.split("\t")[0] for line in exported]
    assert (table, sort) != ("candidates", "frequency") or listed[0] == "ubérisation"


async def test_a_rescued_word_is_listed_after_those_that_were_found(service):
    rejected = (await service.words("/api/rejections"))[0]
    await decide(service, "accept", rejected)

    assert (await service.words("/api/candidates?sort=found"))[4:] == [rejected]


async def test_the_feed_gives_the_last_found_first(service):
    feed = feedparser.parse((await service.get("/feed.atom")).text.encode())

    assert not feed.bozo
    assert {entry.title.split()[0] for entry in feed.entries[:2]} == {"priorisation", "ubérisation"}
    assert len({entry.id for entry in feed.entries}) == 4
    assert (await service.get(feed.entries[0].link.removeprefix(service.url))).status == 200
