import pytest

from morphology.errors import InputError
from tests.conftest import EXAMPLES
from tests.harvester.sources.engines.texts import proving, using


@pytest.fixture
def folder(tmp_path):
    def write(*texts):
        pages = tmp_path / "pages"
        pages.mkdir(exist_ok=True)
        for number, text in enumerate(texts):
            (pages / f"{number}.txt").write_text(text, encoding="utf-8")
        return pages

    return write


async def test_finds_what_a_direct_scan_finds(harvest, tmp_path):
    defaults = {"lexicon": (), "suffix": (), "filters": ()}
    direct = await harvest(EXAMPLES, db=tmp_path / "direct.db", **defaults)

    found = await harvest(EXAMPLES, engine="local", **defaults)

    assert len(direct.pairs) > 5
    assert (found.words, found.pairs) == (direct.words, direct.pairs)


async def test_a_known_word_hides_no_page_and_a_page_is_scanned_once(harvest, folder):
    pages = folder(f"{using('dépannage')} {using('dépilage')} {using('horodatages')}", using("dépliage"))

    found = await harvest(pages, engine="local")

    assert found.words == {"dépilage", "horodatage"}
    assert (found.counters["indexed"], found.counters["queries"], found.counters["pages"]) == (2, 2, 1)


async def test_a_frequent_word_crowds_out_no_other(harvest, folder):
    pages = folder(*(f"{using('dépilage')} Suite {n}." for n in range(9)), using("déplombage"), using("dépotage"))

    found = await harvest(pages, engine="local", pages_per_query=2)

    assert found.words == {"dépilage", "déplombage", "dépotage"}
    assert found.counters["pages"] == 4


async def test_confirms_from_the_index_what_a_source_left_without_evidence(harvest, folder, tmp_path):
    await harvest(folder(proving("requêtage", "requêter"), using("horodatage")), index_only=True)
    (tmp_path / "new.txt").write_text("Nous avons refait le requêtage de la base hier.", encoding="utf-8")

    found = await harvest(tmp_path / "new.txt", confirm_with="local")

    assert (found.words, found.pairs) == ({"requêtage"}, {("requêtage", "requêter")})


async def test_uses_the_existing_index_when_given_no_source(harvest, folder):
    await harvest(folder(using("requêtage")), index_only=True)

    assert (await harvest(engine="local")).words == {"requêtage"}


async def test_says_that_the_index_is_empty(harvest):
    with pytest.raises(InputError, match="index is empty: fill it with `webaffix index"):
        await harvest(engine="local")


async def test_a_page_budget_goes_to_the_likeliest_trigram(harvest, folder):
    await harvest(folder(using("blogage"), using("dépilage"), using("zippage")), index_only=True)

    found = await harvest(engine="local", max_pages=1)

    assert found.words == {"dépilage"}
