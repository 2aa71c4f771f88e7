import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from harvester.runtime import merging
from harvester.runtime.merging import merge
from morphology.errors import InputError
from storage import reviews
from storage.database import writing
from tests.conftest import EXAMPLES
from tests.exports import archive, dated, exports, sql
from tests.serving import article

VERSION_4 = Path(__file__).parents[2] / "storage" / "version4" / "webaffix.sqlite"


def dump(db):
    with closing(sqlite3.connect(db)) as connection:
        return list(connection.iterdump())


@pytest.fixture
def corpus(tmp_path):
    (folder := tmp_path / "corpus").mkdir()
    for number, stem in enumerate(["requêt", "flout", "requêt", "géocod", "surlign", "flout", "requêt"]):
        html = dated(f"202{number % 4}-03-01", f"{article(stem)}<p>Voici encore {'un ' * number}{stem}age de plus.</p>")
        archive(folder / f"{number}.warc", [(f"https://s{number % 2}.example/{number}", html)])
    return folder


async def decide(db, when, action, word, base="", **options):
    async with writing(db) as database, database.transaction() as connection:
        number = await reviews.decide(connection, reviews.Action(action), [reviews.Item(word, base)], **options)
        await connection.execute("UPDATE decisions SET decided_at = ? WHERE id = ?", (when, number))


async def test_shards_merge_into_what_one_harvest_finds_and_a_second_merge_changes_nothing(harvest, corpus, tmp_path):
    whole = await harvest(corpus)
    shards = [await harvest(corpus, shard=f"{number}/3", db=tmp_path / f"{number}.db") for number in (1, 2, 3)]
    before = [one.db.read_bytes() for one in shards]

    await merge(merged := tmp_path / "merged.db", [one.db for one in shards], {}, jobs=1)

    assert sum(one.counters["pages"] for one in shards) == 7 > max(one.counters["pages"] for one in shards)
    assert await exports(merged) == await exports(whole.db)
    assert sql(merged, "SELECT * FROM vocabulary") == sql(whole.db, "SELECT * FROM vocabulary")
    assert [one.db.read_bytes() for one in shards] == before
    once = dump(merged)
    await merge(merged, [one.db for one in shards], {}, jobs=1)
    assert dump(merged) == once


async def test_every_file_and_host_falls_to_one_shard(harvest, site, tmp_path):
    site.reply("/a", article("requêt"))
    site.reply("/b", article("flout"))
    sources = EXAMPLES, site.url("/a"), site.url("/b")

    shards = [await harvest(*sources, shard=f"{number}/2", db=tmp_path / f"{number}.db") for number in (1, 2)]

    assert sum(one.counters["pages"] for one in shards) == sum(path.is_file() for path in EXAMPLES.rglob("*")) + 2
    assert sorted(one.counters["seeds-read"] for one in shards) == [0, 2]


@pytest.mark.parametrize("order", [1, -1])
async def test_reviews_come_along_and_the_later_decision_stands(harvest, corpus, tmp_path, order, caplog):
    anne, bruno = (await harvest(corpus)).db, tmp_path / "bruno.db"
    shutil.copy(anne, bruno)
    await decide(anne, "2026-01-01", "accept", "floutage", "flouter", reviewer="Anne")
    await decide(bruno, "2026-01-02", "reject", "floutage", reviewer="Bruno")
    await decide(anne, "2026-01-03", "edit", "requêtage", entry={"note": "Courant"})
    await decide(bruno, "2026-01-01", "accept", "requêtage", "requêter")
    await decide(bruno, "2026-01-01", "reject", "géocodage", "géocoder", fault=reviews.Fault.WRONG_LINK)

    await merge(merged := tmp_path / "merged.db", [anne, bruno][::order], {}, jobs=1)

    found = await exports(merged)
    assert {row["word"]: row["review"] for row in found["pairs"]} == {"requêtage": "accepted", "surlignage": "pending"}
    assert [row["note"] for row in found["candidates"] if row["review"] == "accepted"] == ["Courant"]
    assert [row["word"] for row in found["rejections"]] == ["floutage"]
    assert "disagreed (1)" in caplog.text
    once = dump(merged)
    await merge(merged, [anne, bruno], {}, jobs=1)
    assert dump(merged) == once


async def test_a_file_of_version_4_is_merged_and_left_as_it_was(tmp_path, monkeypatch):
    monkeypatch.setattr(merging, "AT_ONCE", 1)
    old = shutil.copy(VERSION_4, tmp_path / "old.db")

    await merge(tmp_path / "merged.db", [old, old], {}, jobs=1)

    assert old.read_bytes() == VERSION_4.read_bytes()
    reviewed = "SELECT word, review FROM words WHERE review != 'pending' ORDER BY word"
    assert sql(tmp_path / "merged.db", reviewed) == sql(old, reviewed) != []


async def test_a_merge_that_cannot_end_changes_nothing(harvest, corpus, tmp_path):
    ours, theirs = (await harvest(corpus / "0.warc")).db, (await harvest(corpus, db=tmp_path / "theirs.db")).db
    english = (await harvest(corpus, lang="en", db=tmp_path / "english.db")).db
    before = dump(ours)

    for others, changes, cause in [
        ([theirs, english], {}, "one language"),
        ([english], {}, "one language"),
        ([ours], {}, "merge into"),
        ([theirs], {"known": [tmp_path / "absent.txt"]}, "nothing was merged"),
    ]:
        with pytest.raises(InputError, match=cause):
            await merge(ours, others, changes, jobs=1)

    assert dump(ours) == before
