import pytest

from harvester.sources.engines.local import LocalEngine
from tests.harvester.sources.engines.texts import proving, using


@pytest.fixture
def source(tmp_path):
    def write(text):
        (tmp_path / "source.txt").write_text(text, encoding="utf-8")
        return tmp_path / "source.txt"

    return write


async def test_a_rare_word_takes_one_query(harvest, wiki, source):
    wiki.pages = {"Preuve": proving("requêtage", "requêter")}

    found = await harvest(source(using("requêtage")), confirm_with=wiki.engine)

    assert found.pairs == {("requêtage", "requêter")}
    assert wiki.queries == ['"requêtage" OR "requêtages"']


async def test_a_frequent_word_is_paired_with_each_form_where_nothing_groups(harvest, wiki, source):
    wiki.pages = {f"A{n}": using("requêtage") for n in range(4)} | {"Preuve": proving("requêtages", "requêtera")}

    found = await harvest(source(using("requêtage")), confirm_with=wiki.engine, pages_per_query=2)

    assert found.pairs == {("requêtage", "requêter")}
    assert '"requêtages" "requêtera"' in wiki.queries
    assert wiki.fetched == ["Preuve"]


async def test_finds_a_word_that_only_follows_an_elision(harvest, wiki, source):
    wiki.pages = {"Preuve": proving("horodatage", "horodater")}

    found = await harvest(source(using("horodatage")), confirm_with=wiki.engine)

    assert found.pairs == {("horodatage", "horodater")}


async def test_asks_nothing_about_a_word_that_has_evidence(harvest, wiki, source):
    await harvest(source(proving("requêtage", "requêter")), confirm_with=wiki.engine)

    assert wiki.queries == []


async def test_splits_the_forms_among_queries_that_fit(harvest, source, tmp_path, monkeypatch):
    (tmp_path / "proof.txt").write_text(proving("requêtage", "requêtera"), encoding="utf-8")
    await harvest(tmp_path / "proof.txt", index_only=True)
    monkeypatch.setattr(LocalEngine, "fits", lambda engine, query: len(query.groups[1]) <= 2)

    found = await harvest(source(using("requêtage")), confirm_with="local")

    assert found.pairs == {("requêtage", "requêter")}
    assert found.counters["confirmations"] >= 4
