"""One database, many runs: changed options, `rejudge` and `forget`."""

import json

import pytest

from harvester.errors import HarvestError
from morphology.errors import InputError
from storage import reviews
from storage.database import writing
from tests.exports import archive, exports, sql

SECRET = "Le grelinage du potager de madame Quenouille"
PAGES = [
    ("https://a.example/1", "<p>Le requêtage est lent, dit le gouvernement.</p><p>Il faut requêter moins.</p>"),
    ("https://a.example/2", "<p>Le floutage est joli, on appelle <code>flouter</code> pour cela.</p>"),
    ("https://www.b.example/1", f"<p>{SECRET} est fini : on a greliné.</p><p>Un requêtage suffit.</p>"),
    ("https://c.example/1", "<p>La trumpisation du débat les inquiète.</p>"),
]
TINY = "requêter,.V:W\nrequêté,requêter.V:Kms\ntable,.N:fs\n"


@pytest.fixture
def pages(tmp_path):
    return archive(tmp_path / "pages.warc", PAGES)


@pytest.fixture
def listing(tmp_path):
    def write(text):
        (tmp_path / "list.txt").write_text(text, encoding="utf-8")
        return tmp_path / "list.txt"

    return write


@pytest.fixture
async def fresh(harvest, pages, tmp_path):
    return await exports((await harvest(pages, db=tmp_path / "fresh.db")).db)


def traces(db):
    """What is left of the page of b.example, in the database or in the files beside it."""
    parts = (SECRET.encode(), b"Quenouille", b"quenouille", b"grelinage")
    return [part for file in db.parent.glob(f"{db.name}*") for part in parts if part in file.read_bytes()]


async def review(db, action, *item):
    async with writing(db) as database, database.transaction() as connection:
        await reviews.decide(connection, action, [reviews.Item(*item)])


async def test_a_word_that_becomes_known_is_no_longer_found(harvest, pages, listing):
    await harvest(pages)

    found = await harvest(pages, known=listing("requêtage\n"))

    assert "requêtage" not in {row["word"] for rows in (await exports(found.db)).values() for row in rows}
    assert found.pairs == {("grelinage", "greliner")}


async def test_a_run_without_filters_leaves_no_trace(harvest, pages, fresh):
    assert ("floutage", "flouter") in (await harvest(pages, filters="none")).pairs

    assert await exports((await harvest(pages)).db) == fresh


async def test_a_run_with_a_tiny_lexicon_leaves_no_trace(harvest, pages, listing, fresh):
    assert "gouvernement" in (await harvest(pages, lexicon=listing(TINY), filters="code")).words

    assert await exports((await harvest(pages)).db) == fresh


async def test_what_is_wanted_adds_up(harvest, pages):
    await harvest(pages, suffix="isation")
    await harvest(pages, suffix="age")
    found = await harvest(pages, suffix="tion")

    assert {"trumpisation", "requêtage"} <= found.words
    for suffix in ("tion", "isation"):
        assert [row["word"] for row in (await exports(found.db, suffixes=(suffix,)))["candidates"]] == ["trumpisation"]


async def test_each_suffix_keeps_the_categories_it_was_sought_with(harvest, pages, tmp_path):
    (tmp_path / "a.txt").write_text("La cliquabilité du lien est réelle : il est cliquable.", encoding="utf-8")
    await harvest(tmp_path / "a.txt", suffix="ité", categories="adjective:noun")

    assert {("cliquabilité", "cliquable"), ("requêtage", "requêter")} <= (await harvest(pages)).pairs


async def test_a_second_language_is_refused_and_changes_nothing(harvest, pages):
    db = (await harvest(pages)).db
    before = db.read_bytes()

    with pytest.raises(InputError, match="one language"):
        await harvest(pages, lang="en")

    assert db.read_bytes() == before


async def test_a_wrong_language_that_read_nothing_is_forgiven(harvest, pages, tmp_path):
    with pytest.raises(HarvestError, match="nothing could be read"):
        await harvest(archive(tmp_path / "empty.warc", [("https://a.example/", "%PDF-")]), lang="en")

    assert "requêtage" in (await harvest(pages)).words


async def test_rejudge_keeps_the_options_that_are_left_out(cli, pages, listing, fresh):
    def words():
        return {row["word"] for row in cli.rows("export", "pairs")}

    cli("harvest", pages, "--known", listing("requêtage\n"))
    pages.unlink()

    assert cli("rejudge", "--filters", "none").returncode == 0
    assert words() == {"floutage", "grelinage"}
    assert cli("rejudge", "--reset").returncode == 0
    assert await exports(cli.folder / "webaffix.db") == fresh


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--filters", "tpyo"], "tpyo"), (["--known", "gone.txt"], "gone.txt"), (["--lang", "en"], "one language")],
)
async def test_rejudge_refuses_what_cannot_work(cli, pages, fresh, options, cause):
    refused = cli("rejudge", "--db", "fresh.db", *options)

    assert (refused.returncode, cause in refused.stderr) == (2, True)
    assert await exports(cli.folder / "fresh.db") == fresh


@pytest.mark.parametrize("command", [["rejudge"], ["forget", "--site", "a.example", "--yes"]])
def test_neither_command_makes_a_database(cli, command):
    assert (cli(*command).returncode, list(cli.folder.iterdir())) == (2, [])


async def test_a_reviewed_word_keeps_its_decision_and_its_sentences_once_it_is_known(harvest, pages, listing):
    await review((await harvest(pages)).db, reviews.Action.ACCEPT, "requêtage", "requêter")

    found = await harvest(pages, known=listing("requêtage\n"))

    assert [(row["review"], row["occurrences"]) for row in found.candidates if row["word"] == "requêtage"] == [
        ("accepted", 2)
    ]
    assert ("requêtage", "requêter") in found.pairs


@pytest.mark.parametrize("origin", [["--site", "https://WWW.b.example/"], ["--url", "https://www.b.example/1#top"]])
async def test_forget_takes_an_address_as_a_browser_shows_it(cli, harvest, pages, origin):
    db = (await harvest(pages, engine="local", max_pages=100)).db
    assert SECRET.encode() in db.read_bytes()

    assert cli("forget", *origin, "--yes", "--db", db).returncode == 0
    assert traces(db) == []
    assert sql(db, "SELECT DISTINCT site FROM pages ORDER BY 1") == [("a.example",), ("c.example",)]


async def test_forget_leaves_no_sentence_in_the_file_and_right_totals(cli, pages):
    cli("harvest", pages)
    cli("harvest", "--engine", "local", pages, "--max-pages", 100, "--db", "indexed.db")
    cli(
        "harvest",
        archive(cli.folder / "rest.warc", [page for page in PAGES if "b.example" not in page[0]]),
        "--db",
        "rest.db",
    )

    for db in ("webaffix.db", "indexed.db"):
        assert SECRET.encode() in (cli.folder / db).read_bytes()
        assert cli("forget", "--site", "b.example", "--yes", "--db", db).returncode == 0
        assert traces(cli.folder / db) == []

    assert await exports(cli.folder / "webaffix.db") == await exports(cli.folder / "rest.db")
    ours, theirs = (
        json.loads(cli("status", "--format", "json", "--db", db).stdout) for db in ("webaffix.db", "rest.db")
    )
    assert (ours["totals"], ours["rejections"]) == (theirs["totals"], theirs["rejections"])


async def test_forget_keeps_reviews(cli, harvest, pages):
    db = (await harvest(pages)).db
    await review(db, reviews.Action.ACCEPT, "requêtage", "requêter")
    await review(db, reviews.Action.REJECT, "grelinage")

    cli("forget", "--site", "b.example", "--yes")

    decided = "SELECT word, review, occurrences FROM words WHERE review != 'pending' ORDER BY word"
    assert sql(db, decided) == [("grelinage", "rejected", 0), ("requêtage", "accepted", 1)]
    assert "grelinage" not in (await harvest(pages)).words
    assert sql(db, decided) == [("grelinage", "rejected", 1), ("requêtage", "accepted", 2)]


async def test_a_forgotten_page_is_read_again_though_it_has_not_changed(cli, harvest, site):
    site.reply("/", PAGES[0][1], headers={"ETag": '"1"'})
    await harvest(site.url("/"))

    assert cli("forget", "--site", site.host, "--yes").returncode == 0

    assert (await harvest(site.url("/"))).words == {"requêtage"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--site", "a.example"], "add --yes"),
        (["--site", "example", "--yes"], "no page of example"),
        (["--url", "https://a.example/", "--yes"], "no page of"),
        (["--yes"], "one of --site and --url"),
    ],
)
async def test_forget_removes_nothing_by_mistake(cli, fresh, options, cause):
    refused = cli("forget", "--db", "fresh.db", *options, input="")

    assert (refused.returncode, cause in refused.stderr) == (2, True)
    assert await exports(cli.folder / "fresh.db") == fresh
