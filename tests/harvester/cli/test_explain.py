import json

import pytest

from harvester.reports.explanation import explain

PAGE = """<p>Les requêtages sont lents quand on veut requêter la base.</p>
<p>Merci pour cette infromation. Écrivez à zappage@example.org.</p>"""


@pytest.fixture
async def db(harvest, tmp_path):
    (tmp_path / "page.html").write_text(PAGE, encoding="utf-8")
    return (await harvest(tmp_path / "page.html")).db


def test_a_kept_word_with_its_score_its_base_and_its_evidence(cli, db):
    lines = cli("explain", "Requêtages", "--db", db).stdout.splitlines()

    assert lines[0].startswith("requêtage: kept, score 0.9")
    assert lines[1:3] == ["  requêter + -age", "  1 occurrence on 1 page of 1 site"]
    assert any("known-base" in line for line in lines)
    assert any("requêter: together on 1 page, pair kept" in line for line in lines)
    assert "  requêter: Les requêtages sont lents quand on veut requêter la base." in lines


async def test_a_word_rejected_for_its_shape(db):
    found = await explain("infromation", {}, db)

    assert (found.kept, found.reason, found.harvested) == (False, "typo", True)
    assert "a slip from information" in found.detail


async def test_a_word_rejected_for_its_context_still_has_its_bases(db):
    found = await explain("zappage", {}, db)

    assert (found.reason, found.rejected, found.bases[0]["lemma"]) == ("code", {"code": 1}, "zapper")
    assert "zappage@example.org" in found.contexts[0]["context"]


def test_a_word_never_met_needs_no_database(cli, tmp_path):
    found = json.loads(cli("explain", "rangeage", "--format", "json").stdout)

    assert (found["kept"], found["harvested"], found["bases"][0]["lemma"]) == (True, False, "ranger")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("word", "reason", "detail"),
    [("rangements", "known", "rangement (noun)"), ("blorgue", "other-suffix", "-age")],
)
async def test_a_word_that_is_not_looked_for(word, reason, detail):
    found = await explain(word, {}, None)

    assert found.reason == reason
    assert detail in found.detail


async def test_takes_the_options_of_the_latest_harvest(harvest, tmp_path):
    (tmp_path / "page.txt").write_text("The unmounting of the disk is slow.", encoding="utf-8")
    db = (await harvest(tmp_path / "page.txt", lang="en", suffix="ing")).db

    assert (await explain("dockerizing", {}, db)).kept
    assert (await explain("rangeage", {"lang": "fr"}, db)).kept


@pytest.mark.parametrize("arguments", [["deux mots"], ["rangeage", "--db", "absent.db"]])
def test_bad_input_gets_one_line(cli, arguments):
    result = cli("explain", *arguments)

    assert (result.returncode, len(result.stderr.splitlines())) == (2, 1)
