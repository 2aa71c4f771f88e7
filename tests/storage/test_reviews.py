import random

import pytest

from storage import funnel, lookups, reports, reviews
from storage.reviews import Action, Fault, Item
from storage.selection import Selection
from tests.stock import WORDS, page, stock, store

PAIR, OTHER_PAIR, WORD = Item("requêtage", "requêter"), Item("requêtage", "requérir"), Item("requêtage")


@pytest.fixture(autouse=True)
async def _stocked(database):
    await stock(database)


async def decide(database, action, *items, **options):
    async with database.transaction() as db:
        return await reviews.decide(db, action, items, **options)


async def undo(database, decision):
    async with database.transaction() as db:
        await reviews.undo(db, decision)


async def standing(database, word="requêtage"):
    """The word's own review is under None."""
    async with database.transaction() as db:
        return {row["base"]: row["review_reason"] or row["review"] for row in await reviews.standing(db, [word])}


async def listed(database, report, **selection):
    async with database.transaction() as db:
        return [row["word"] async for row in report(db, Selection(**selection))]


@pytest.mark.parametrize(
    ("action", "item", "options", "expected"),
    [
        (Action.ACCEPT, PAIR, {}, ["accepted", "accepted", "pending"]),
        (Action.ACCEPT, WORD, {}, ["accepted", "pending", "pending"]),
        (Action.REJECT, PAIR, {"fault": Fault.TYPO}, ["typo", "typo", "typo"]),
        (Action.REJECT, OTHER_PAIR, {"fault": Fault.WRONG_LINK}, ["pending", "pending", "wrong-link"]),
        (Action.CORRECT, OTHER_PAIR, {"base": "requêter"}, ["accepted", "accepted", "wrong-link"]),
    ],
)
async def test_a_decision_bears_on_the_word_and_its_pairs(database, action, item, options, expected):
    await decide(database, action, item, **options)

    assert await standing(database) == dict(zip([None, "requêter", "requérir"], expected, strict=True))


async def test_a_rejected_word_stays_rejected_with_the_pairs_that_come_later(database):
    await decide(database, Action.REJECT, WORD, fault=Fault.CODE)

    await store(database, "later", page("requêtage", "later.example", bases=["requêter", "quêter"], sentence=1))

    assert set((await standing(database)).values()) == {"code"}
    assert "requêtage" not in await listed(database, reports.candidates) + await listed(database, reports.pairs)
    assert await listed(database, reports.rejections, reason="review") == ["requêtage"]
    assert await listed(database, reports.candidates, review="rejected") == ["requêtage"]


async def test_a_rescue_outranks_the_score(database):
    await decide(database, Action.ACCEPT, Item("mesage"))

    assert await listed(database, reports.candidates, review="accepted") == ["mesage"]
    assert await listed(database, reports.rejections) == []


async def test_a_typed_base_is_a_pair_until_it_is_reset(database):
    await decide(database, Action.CORRECT, Item("ubérisation"), base="ubériser")
    async with database.transaction() as db:
        assert await lookups.accepted_pairs(db) == (("ubériser", "ubérisation"),)

    await decide(database, Action.RESET, Item("ubérisation", "ubériser"))

    assert await standing(database, "ubérisation") == {None: "pending"}


async def test_undoing_in_reverse_goes_back_through_every_state(database):
    chance, history = random.Random(1), []
    for _ in range(60):
        word = chance.choice(list(WORDS))
        before = await standing(database, word)
        item = Item(word, chance.choice(list(before)) or "")
        options = {"fault": chance.choice(list(Fault)), "base": chance.choice(["coder", "flouter"])}
        history.append((await decide(database, chance.choice(list(Action)), item, **options), word, before))

    for decision, word, before in reversed(history):
        await undo(database, decision)
        assert await standing(database, word) == before


async def test_an_undo_neither_skips_a_later_decision_nor_works_twice(database):
    first = await decide(database, Action.ACCEPT, PAIR)
    second = await decide(database, Action.REJECT, WORD)

    with pytest.raises(reviews.Superseded):
        await undo(database, first)
    await undo(database, second)
    await decide(database, Action.ACCEPT, Item("floutage"))
    with pytest.raises(reviews.NotFound):
        await undo(database, second)


async def test_one_unknown_item_voids_the_whole_decision(database):
    with pytest.raises(reviews.NotFound, match="floutage ← coder"):
        await decide(database, Action.ACCEPT, PAIR, Item("floutage", "coder"))

    assert set((await standing(database)).values()) == {"pending"}


async def test_precision_gives_the_filters_no_credit_for_rescues_and_typed_bases(database):
    await decide(database, Action.ACCEPT, PAIR, Item("mesage", "meser"))
    await decide(database, Action.REJECT, Item("floutage"))
    await decide(database, Action.CORRECT, Item("ubérisation"), base="ubériser")

    async with database.transaction() as db:
        assert await funnel.reviews(db) == {
            "candidates": {"accepted": 2, "rejected": 1, "pending": 1, "precision": 0.667},
            "pairs": {"accepted": 1, "rejected": 1, "pending": 2, "precision": 0.5},
        }
