import zlib

import pytest

from storage import index
from storage.database import writing
from storage.index import IndexedPage


def document(url, text):
    body = zlib.compress(text.encode())
    return IndexedPage(url, "site", zlib.crc32(text.encode()), "2026-01-01T00:00:00Z", None, "text/plain", body, text)


@pytest.fixture
async def db(tmp_path):
    async with writing(tmp_path / "index.db") as database, database.transaction() as connection:
        yield connection


async def test_keeps_accents_and_finds_elided_and_hyphenated_words(db):
    await index.add(
        db, [document("a", "L’horodatage, l'Étiquetage² et l'etiquetage du micro-blogage-là (auto-filtrage).")]
    )

    assert await index.words(db, "", ["age"], limit=20) == [
        "auto-filtrage",
        "blogage",
        "etiquetage",
        "filtrage",
        "horodatage",
        "étiquetage",
    ]
    assert await index.words(db, "éti", ["age"], limit=20) == ["étiquetage"]
    assert await index.urls(db, [["auto-filtrage"]], 5) == ["a"]


async def test_lists_words_a_slice_at_a_time(db):
    await index.add(db, [document("a", "dégazage dégazages dégivrage dégraissage délavage")])

    assert await index.words(db, "dég", ["age"], limit=2) == ["dégazage", "dégivrage"]
    assert await index.words(db, "dég", ["age"], after="dégivrage", limit=2) == ["dégraissage"]


async def test_a_changed_page_replaces_its_older_self(db):
    await index.add(db, [document("a", "le vieux auto-filtrage")])
    await index.add(db, [document("a", "le nouveau criblage")])

    assert await index.words(db, "", ["age"], limit=20) == ["criblage"]
    assert zlib.decompress((await index.document(db, "a")).packed_body) == b"le nouveau criblage"
    await db.execute("INSERT INTO documents_fts (documents_fts, rank) VALUES ('integrity-check', 1)")


async def test_an_unchanged_page_writes_nothing(db):
    await index.add(db, [document("a", "le criblage")])
    before = db.total_changes

    await index.add(db, [document("a", "le criblage")])

    assert db.total_changes == before


async def test_a_page_needs_a_word_of_each_group(db):
    await index.add(
        db, [document("a", "criblage cribler"), document("b", "criblages seuls"), document("c", "criblons")]
    )

    assert await index.urls(db, [["criblage", "criblages"], ["cribler", "criblons"]], 5) == ["a"]
    assert await index.urls(db, [['" OR seuls', "crib*", "NEAR("]], 5) == []


async def test_samples_distinct_texts_whatever_the_order_of_indexing(tmp_path):
    pages = [document(f"mirror{n}", "criblage") for n in range(5)] + [
        document(f"p{n}", f"criblage {n}") for n in range(5)
    ]
    samples = []
    for name, order in [("one.db", pages), ("two.db", pages[::-1])]:
        async with writing(tmp_path / name) as database, database.transaction() as db:
            await index.add(db, order)
            samples.append(await index.urls(db, [["criblage"]], 6))

    assert samples[0] == samples[1]
    assert sorted(samples[0]) == ["mirror0", "p0", "p1", "p2", "p3", "p4"]
