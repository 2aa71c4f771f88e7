import json
import random
from collections import Counter

import pytest

from storage import findings, ratings, reports, sessions, vocabulary
from storage.database import writing
from storage.records import Evidence, Findings, Occurrence, Rating, Verdict

KEPT = reports.Selection()


def rate(tally):
    return Rating(0.9, "" if tally.occurrences else "code", "", "", {}, {pair.base: 0.8 for pair in tally.pairs})


def page(name, *sentences, reason="", published=None, vocabulary="", digest=0):
    return Findings(
        f"https://{name}.example/",
        f"{name}.example",
        digest,
        "2026-01-01T00:00:00Z",
        published,
        tuple(Occurrence("requêtage", "age", "requêtage", f"{n} on {name}", 0, n, reason) for n in sentences),
        (Verdict("requêtage", "", "", {}, ()),),
        tuple(Evidence("requêtage", "requêter", "requêter", f"{n} on {name}", "…", n, n % 7) for n in sentences),
        vocabulary,
    )


async def store(database, *batches):
    for batch in batches:
        async with database.transaction() as db:
            await vocabulary.add(db, json.dumps(Counter(" ".join(await vocabulary.admit(db, batch)).split())))
            await ratings.rate_changed(db, await findings.add(db, 1, batch), rate)
    async with database.transaction() as db:
        await ratings.rate_overdue(db, rate)
        listed = (reports.candidates, reports.pairs, reports.evidence, reports.rejections, reports.vocabulary)
        return {report.__name__: [row async for row in report(db, KEPT)] for report in listed}


async def test_a_sentence_on_three_pages_counts_once_for_the_earliest(database):
    old = page("old", 1, published="2009-05-01T00:00:00Z")

    (word,) = (await store(database, [page("a", 1)], [old, page("z", 1)]))["candidates"]

    assert (word["occurrences"], word["pages"], word["sites"]) == (1, 1, 1)
    assert (word["url"], word["first_seen"]) == (old.url, old.published)


async def test_reading_a_page_again_changes_nothing(database):
    read = [page("a", 1, 2, vocabulary="le requêtage")]

    assert await store(database, read) == await store(database, read)


async def test_a_page_read_again_with_stricter_filters_loses_its_occurrence(database):
    stored = await store(database, [page("a", 1)], [page("a", 1, reason="code")])

    assert stored["candidates"] == []
    assert [row["reason"] for row in stored["rejections"]] == ["code"]


async def test_vocabulary_counts_distinct_texts(database):
    pages = [page("a", vocabulary="le mot", digest=1), page("mirror", vocabulary="le mot", digest=1)]

    stored = await store(database, pages, [page("b", vocabulary="le", digest=2)])

    assert stored["vocabulary"] == [{"word": "le", "count": 2}, {"word": "mot", "count": 1}]


async def test_contexts_are_capped_and_counts_are_not(database):
    stored = await store(database, *([page(f"p{n}", *range(n * 10, n * 10 + 10))] for n in range(30)))

    assert (stored["candidates"][0]["occurrences"], stored["pairs"][0]["pages"]) == (300, 30)
    assert len(stored["evidence"]) == ratings.KEPT_CONTEXTS
    async with database.reading() as db:
        assert len((await reports.word(db, "requêtage"))["contexts"]) == ratings.KEPT_CONTEXTS


@pytest.mark.parametrize("seed", range(5))
async def test_results_depend_neither_on_order_nor_on_batches(tmp_path, seed):
    rng = random.Random(seed)
    dates = [None, "2010-01-01T00:00:00Z", "2020-01-01T00:00:00Z"]
    pages = [page(f"p{n}", *rng.sample(range(260), 12), published=rng.choice(dates)) for n in range(50)]
    shuffled = rng.sample(pages, len(pages)) + pages[:5]
    results = []
    for name, batches in [("whole", [pages]), ("shuffled", [[one] for one in shuffled])]:
        async with writing(tmp_path / name) as database:
            async with database.transaction() as db:
                await sessions.start(db, None, "{}", "", None)
            results.append(await store(database, *batches))

    assert results[0] == results[1]
