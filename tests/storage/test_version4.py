"""A database that the first release wrote opens whole, resumes, and counts nothing twice."""

import gzip
import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from harvester.reports.exports import Table
from storage import reviews
from storage.database import writing
from tests.exports import exports, sql

FOLDER = Path(__file__).with_name("version4")
EXPORTED = json.loads(gzip.decompress((FOLDER / "exports.json.gz").read_bytes()))
PROMISED = {
    "words": "word, suffix, score, contributions, reason, doubt, detail, occurrences, pages, sites, rejected,"
    " first_seen, found_at, context, url, review, review_reason",
    "pairs": "word, base, score, pages, review, review_reason",
    "occurrences": "word, form, reason, context, start, page_id, seen_at, cues, fingerprint",
    "evidence": "word, base, base_form, page_id, fetched_at, word_context, base_context, distance, cues, fingerprint",
    "pages": "id, url, site, fetched_at, published",
    "vocabulary": "word, pages",
    "session_words": "session_id, word",
}
COUNTS = """
    SELECT word, occurrences, rejected, pages, sites, iif(occurrences, first_seen, ''), review
    FROM words WHERE suffix != 'tion' ORDER BY 1
"""
DECIDED = "SELECT word, base, review, review_reason FROM pairs WHERE review != 'pending' ORDER BY 1, 2"


@pytest.fixture
def db(tmp_path):
    return Path(shutil.copy(FOLDER / "webaffix.sqlite", tmp_path / "webaffix.db"))


async def test_it_exports_what_it_did(db):
    for table, rows in (await exports(db, Table)).items():
        assert [{name: row[name] for name in EXPORTED[table][0]} for row in rows] == EXPORTED[table]


async def test_the_promised_tables_keep_their_rows(db):
    def rows():
        return {
            table: sorted(sql(db, f"SELECT {columns} FROM {table}"), key=repr) for table, columns in PROMISED.items()
        }

    before = rows()

    await exports(db)

    assert sql(db, "PRAGMA user_version") != [(4,)]
    assert rows() == before


async def test_a_query_that_joins_the_promised_tables_still_runs(db):
    query = "SELECT word, base, p.score, first_seen FROM pairs p JOIN words w USING (word) ORDER BY 1, 2"
    before = sql(db, query)

    await exports(db)

    assert sql(db, query) == before


async def test_judging_it_again_changes_no_finding(cli, db):
    counts, decided = sql(db, COUNTS), sql(db, DECIDED)

    assert cli("rejudge").returncode == 0

    assert (sql(db, COUNTS), sql(db, DECIDED)) == (counts, decided)
    for table, rows in (await exports(db)).items():
        quoted = [name for name in ("word", "base", "context", "base_context", "url") if name in EXPORTED[table][0]]
        assert {tuple(map(row.get, quoted)) for row in rows} == {tuple(map(row.get, quoted)) for row in EXPORTED[table]}


async def test_its_unfinished_session_resumes_from_its_index(cli, db, harvest, tmp_path):
    assert cli("resume").returncode == 0

    fresh = await harvest(FOLDER / "pages.warc.gz", suffix="tion", db=tmp_path / "fresh.db")
    found = {
        row["word"]: row["occurrences"]
        for row in cli.rows("export", "candidates", "--session", "second", "--suffix", "tion")
    }
    assert found == {row["word"]: row["occurrences"] for row in fresh.candidates}
    assert len(found) > 2
    assert cli.rows("search", "requêt*")


async def test_harvesting_its_pages_again_counts_nothing_twice(db, harvest):
    before = sql(db, COUNTS), sql(db, DECIDED), sql(db, "SELECT word, pages FROM vocabulary")

    found = await harvest(FOLDER / "pages.warc.gz", suffix="age,ement")

    assert (sql(db, COUNTS), sql(db, DECIDED), sql(db, "SELECT word, pages FROM vocabulary")) == before
    assert len(found.evidence) == len(EXPORTED["evidence"])


async def test_reading_a_page_again_mends_what_a_run_without_filters_let_through(db, harvest):
    with closing(sqlite3.connect(db)) as old, old:
        ((word,),) = old.execute("SELECT word FROM words WHERE reason = 'code' LIMIT 1")
        old.execute("UPDATE occurrences SET reason = '' WHERE word = ?", (word,))

    await harvest(FOLDER / "pages.warc.gz", suffix="age,ement")

    assert sql(db, "SELECT reason, occurrences FROM words WHERE word = ?", word) == [("code", 0)]


async def test_words_of_a_second_language_keep_their_verdicts(cli, db):
    with closing(sqlite3.connect(db)) as old, old:
        old.execute("UPDATE sessions SET settings = json_set(settings, '$.lang', 'en') WHERE name = 'first'")
    before = sql(db, "SELECT word, score FROM words WHERE suffix != 'tion' ORDER BY word")

    assert cli("rejudge", "--filters", "none").returncode == 0

    assert sql(db, "SELECT word, score FROM words WHERE suffix != 'tion' ORDER BY word") == before


async def test_its_decisions_can_still_be_undone(db):
    async with writing(db) as database, database.transaction() as connection:
        assert await reviews.undo(connection, 2) == ["grelinage"]

    assert "grelinage" in [row["word"] for row in (await exports(db))["candidates"]]


async def test_a_site_of_it_can_be_forgotten(cli, db):
    assert cli("forget", "--site", "jardin.example.org", "--yes").returncode == 0

    assert b"jardin.example.org" not in db.read_bytes()
    assert b"six planches du fond" not in db.read_bytes()
