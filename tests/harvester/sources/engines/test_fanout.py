import logging
import signal
import time

from harvester.sources.engines import stages
from tests.exports import results
from tests.harvester.sources.engines.stub import Reply
from tests.harvester.sources.engines.texts import proving, using

CROWD = [f"dép{first}{second}rage" for first in "aeilo" for second in "bcdfgt"]
"""More words under `dép*age` than 300 characters can exclude."""


def sub_queries(wiki):
    return [query for query in wiki.queries if "*" in query]


async def test_asks_once_for_each_trigram_and_number_less_the_known_words(harvest, wiki):
    wiki.pages = {"Neuf": f"{using('requêtage')} {using('gonflotages')}", "Connu": using("dépannage")}

    found = await harvest(engine=wiki.engine)

    asked = sub_queries(wiki)
    assert found.words == {"requêtage", "gonflotage"}
    assert wiki.fetched == ["Neuf"]
    assert len(asked) == len(set(asked)) == 2 * 10
    assert set(asked[:2]) == {'dép*age -"dépliage" -"dépannage"', 'dép*ages -"dépliages" -"dépannages"'}


async def test_leaves_out_the_accented_words_that_a_plain_prefix_finds(harvest, wiki):
    wiki.pages = {"Connu": using("ménage")}

    await harvest(engine=wiki.engine, nouns=["menu"])

    assert 'men*age -"ménage"' in wiki.queries
    assert wiki.fetched == []


async def test_asks_again_without_the_words_just_found(harvest, wiki):
    wiki.pages = {f"A{n}": using("dépilage") for n in range(6)} | {"Z": using("dépotage")}

    found = await harvest(engine=wiki.engine, pages_per_query=2)

    assert found.words == {"dépilage", "dépotage"}
    assert 'dép*age -"dépilage" -"dépliage" -"dépannage"' in wiki.queries


async def test_lengthens_the_prefix_when_the_known_words_do_not_fit(harvest, wiki):
    new = {"dépilage", "dépunaisage", "dépage"}
    wiki.pages = {word: using(word) for word in [*CROWD, *new]}

    found = await harvest(engine=wiki.engine, nouns=CROWD)

    assert found.words == set(wiki.fetched) == new
    assert max(map(len, wiki.queries)) <= 300


async def test_lengthens_the_prefix_when_the_found_words_do_not_fit(harvest, wiki):
    wiki.pages = {word: using(word) for word in CROWD}

    found = await harvest(engine=wiki.engine, pages_per_query=3)

    assert found.words == set(CROWD)
    assert max(map(len, wiki.queries)) <= 300


async def test_changes_a_query_that_the_engine_finds_too_long(harvest, wiki):
    wiki.pages = {"Neuf": using("dépilage")}
    wiki.longest_query = 30

    found = await harvest(engine=wiki.engine)

    assert (found.words, found.failures) == ({"dépilage"}, [])
    assert len(sub_queries(wiki)) == len(set(sub_queries(wiki)))


async def test_ends_when_a_pattern_stays_saturated_whatever_is_asked(harvest, wiki):
    endless = Reply({"query": {"search": [{"title": "Neuf"}]}, "continue": {"sroffset": 1}})
    wiki.pages = {"Neuf": using("requêtage")}
    wiki.fault = lambda request: endless if request.parameters.get("srsearch", "").startswith("req") else None

    found = await harvest(engine=wiki.engine, pages_per_query=1)

    assert found.words == {"requêtage"}
    assert max(query.index("*") for query in sub_queries(wiki)) == 6


async def test_sends_no_query_once_the_page_budget_is_spent(harvest, wiki):
    wiki.pages = {"Neuf": using("dépilage"), "Autre": using("requêtage")}

    found = await harvest(engine=wiki.engine, max_pages=1, delay=0.3)

    (fetch,) = (request for request in wiki.requests if request.path.startswith("/wiki/"))
    assert found.words == {"dépilage"}
    assert not [request for request in wiki.searches if request.time > fetch.time + 0.25]


def test_a_harvest_killed_during_the_fan_out_exports_what_an_unbroken_one_does(cli, wiki, lexicon):
    wiki.pages = {word: using(word) for word in CROWD} | {"Preuve": proving("requêtage", "requêter")}
    options = ["--engine", wiki.engine, "--lexicon", lexicon(), "--suffix", "age", "--delay", "0", "--jobs", "1"]
    command = ["harvest", *options, "--filters", "code", "--pages-per-query", "3"]

    assert cli(*command, "--db", "whole.db").returncode == 0
    unbroken = set(wiki.queries)
    wiki.requests.clear()
    wiki.fault = lambda request: time.sleep(0.01)
    for searches in (15, 45):
        with cli.start(*command, "--db", "killed.db") as process:
            while len(wiki.searches) < searches and process.poll() is None:
                time.sleep(0.005)
            process.kill()
        assert process.returncode == -signal.SIGKILL
    wiki.fault = lambda request: None
    assert cli(*command, "--db", "killed.db").returncode == 0

    assert set(wiki.queries) == unbroken
    assert results(cli.folder / "killed.db")["candidates"] == results(cli.folder / "whole.db")["candidates"] != []


async def test_leaves_out_the_known_words_whose_ending_only_differs_by_an_accent(harvest, wiki):
    wiki.pages = {"Connu": using("managé")}

    await harvest(engine=wiki.engine, nouns=["managé"])

    assert 'man*age -"managé"' in wiki.queries
    assert wiki.fetched == []


async def test_a_snippet_that_the_filters_reject_gets_no_page(harvest, wiki):
    wiki.pages = {
        "Code": "Appelez la fonction https://a.example/dépilage/index avant la nuit.",
        "Neuf": using("requêtage"),
    }

    found = await harvest(engine=wiki.engine)

    assert (wiki.fetched, found.counters["skipped:snippet"]) == (["Neuf"], 1)


async def test_a_frequent_word_leaves_pages_to_the_others_and_to_confirmation(harvest, wiki):
    wiki.pages = {f"A{n}": using("dépilage") for n in range(30)} | {word: using(word) for word in CROWD[:9]}
    wiki.pages["Preuve"] = f"{using('dépilage')} {'Il fait beau ce matin. ' * 5} Il faut la dépiler."

    found = await harvest(engine=wiki.engine, max_pages=10, nouns=[])

    assert (len(found.words), found.pairs) == (8, {("dépilage", "dépiler")})
    assert len(wiki.fetched) <= 10


async def test_fetches_nothing_for_a_word_that_is_proved(harvest, wiki, tmp_path):
    (tmp_path / "proof.txt").write_text(proving("requêtage", "requêter"), encoding="utf-8")
    wiki.pages = {"Neuf": using("requêtage")}

    found = await harvest(tmp_path / "proof.txt", engine=wiki.engine)

    assert (wiki.fetched, found.counters["skipped:settled"]) == ([], 1)


async def test_says_what_a_long_run_will_cost(harvest, wiki, monkeypatch, caplog):
    monkeypatch.setattr(stages, "LONG_RUN", 20)
    caplog.set_level(logging.INFO)

    await harvest(engine=wiki.engine)

    assert f"takes {len(sub_queries(wiki))} requests, or about 0.0 hours" in caplog.text
    assert "dump" in caplog.text
