import pytest

import harvester

PAGE = "Le requêtage de la base est lent. Il faut requêter moins souvent."


def test_a_harvest_is_one_call(tmp_path):
    (tmp_path / "note.txt").write_text(PAGE)

    results = harvester.harvest(tmp_path / "note.txt", db=tmp_path / "words.db", suffix="age", jobs=1)

    assert [(pair.word, pair.base) for pair in results.pairs()] == [("requêtage", "requêter")]
    assert results.evidence()[0].base_context == "Il faut requêter moins souvent."
    assert harvester.Results(tmp_path / "words.db").candidates() == results.candidates()


async def test_both_calls_work_where_a_loop_is_running_as_in_a_notebook(tmp_path):
    (tmp_path / "note.txt").write_text(PAGE)

    blocking = harvester.harvest(tmp_path / "note.txt", db=tmp_path / "one.db", jobs=1)
    awaited = await harvester.harvest_async(tmp_path / "note.txt", db=tmp_path / "two.db", jobs=1)

    assert blocking.pairs() == awaited.pairs() != []


def test_an_unknown_option_is_named(tmp_path):
    with pytest.raises(harvester.InputError, match="sufix: unknown option"):
        harvester.harvest(tmp_path, sufix="age")


def test_every_public_name_exists():
    assert all(getattr(harvester, name).__name__ == name for name in harvester.__all__)
