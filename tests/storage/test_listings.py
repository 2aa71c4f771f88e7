import pytest

from storage import listings, reports, reviews
from storage.listings import Position
from storage.quotations import quotations
from storage.selection import Selection
from tests.stock import page, stock, store


@pytest.mark.parametrize("table", ["candidates", "pairs", "evidence", "rejections"])
@pytest.mark.parametrize("selection", [Selection(), Selection(min_score=0.9), Selection(site="code.example")])
async def test_pages_of_one_row_add_up_to_the_report(database, table, selection):
    await stock(database)
    await store(database, "more", page("requêtage", "more.example", sentence=1))
    paged, position = [], Position()

    async with database.transaction() as db:
        await reviews.decide(db, reviews.Action.REJECT, [reviews.Item("priorisation")])
        whole = [row async for row in getattr(reports, table)(db, selection)]
        while position:
            listing = await getattr(listings, table)(db, selection, position, 1)
            assert listing.left == len(whole) - len(paged)
            paged, position = paged + listing.rows, listing.next

    assert whole
    assert [{name: row[name] for name in whole[0]} for row in paged] == whole


async def test_a_full_sentence_is_quoted_before_a_heading(database):
    long = page("floutage", "b.example", sentence=1, before="Depuis la mise à jour de la nuit : ")
    await store(database, "one", page("floutage", "a.example"), long)

    async with database.transaction() as db:
        (quoted,) = await quotations(db, [("floutage", None)])

    assert (quoted["base"], quoted["site"]) == ("flouter", "b.example")
