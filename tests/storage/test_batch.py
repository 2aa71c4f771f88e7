import pytest

from storage.database import writing
from storage.facts import store
from storage.facts.batch import summed_batch_of
from storage.facts.records import Findings, Vocabulary
from tests.exports import sql

PAGES = [Findings(f"u{n}", "", n % 5, "", vocabulary=Vocabulary(f"le mot{n % 5}", (n % 5 + 1, 1))) for n in range(7)]


@pytest.mark.parametrize("known", [0, 1, 4, 7])
async def test_a_sum_leaves_out_the_texts_that_are_stored_already(tmp_path, known):
    async with writing(tmp_path / "a.db") as database, database.transaction() as db:
        await store.add(db, 0, PAGES[:known])
        await store.add_batch(db, 0, summed_batch_of(PAGES))

    assert sql(tmp_path / "a.db", "SELECT * FROM vocabulary") == [("le", 5, 15), *((f"mot{n}", 1, 1) for n in range(5))]
