import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harvester.sources.engines import concordance
from morphology.errors import InputError
from storage import index
from storage.database import writing
from tests.storage.test_index import document

PAGES = {
    "a": "Le Démarrage précède l’horodatage.\nLe dégazage suit la mise en page.",
    "b": "Un degazage sans accent, une page mise de côté, un auto-filtrage.",
    "c": "Il faut dégazer avant les dégazages.",
}


@pytest.fixture
async def search(tmp_path):
    async with writing(tmp_path / "index.db") as database, database.transaction() as db:
        await index.add(db, [document(*page) for page in PAGES.items()])

        async def run(query):
            return [(line.url, line.word) async for line in concordance.lines(db, concordance.parse(query))]

        yield run


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("dé*age", [("a", "Démarrage"), ("a", "dégazage")]),
        ("DE\u0301*AGE -démarrage", [("a", "dégazage")]),
        ("*azage", [("a", "dégazage"), ("b", "degazage")]),
        ("horodatage", [("a", "horodatage")]),
        ("l'horodatage", [("a", "l’horodatage")]),
        ("auto-*age", [("b", "auto-filtrage")]),
        ('"mise en page"', [("a", "mise en page")]),
        ("(dégazage OR dégazages) AND (dégazer OR dégazons)", [("c", "dégazer"), ("c", "dégazages")]),
        ("near and", []),
        (" OR ".join(["côté"] * 50), [("b", "côté")]),
    ],
)
async def test_matches(search, query, expected):
    assert await search(query) == expected


@pytest.mark.parametrize(
    ("query", "complaint"),
    [
        ("", "no word"),
        ("-page", "no word"),
        ("*", "needs a letter"),
        ('"mise en', "not closed"),
        ("(a OR b", "must be closed"),
        ("a OR", "ends where"),
        ("OR a", "where a word is expected"),
        ("a NOT b", "write -word"),
        ("text:page", "has ':'"),
        ("a'; DROP TABLE documents", "has ';'"),
        ("a*b*c*d*e", "stars"),
        ("a " * 101, "100 words"),
        ("a" * 1001, "1000 characters"),
    ],
)
def test_refuses(query, complaint):
    with pytest.raises(InputError, match=complaint):
        concordance.parse(query)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from([*" \"'()*-[\\^\0é", "OR", "AND", "page", " OR "]) | st.characters(), max_size=8))
def test_any_query_is_read_or_refused(parts):
    try:
        search = concordance.parse("".join(parts))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert search.groups
        assert all(term.strip("*-' ") for group in search.groups for term in group)


def test_the_command_prints_a_concordance_of_what_was_indexed(cli, tmp_path):
    (tmp_path / "page.html").write_text("<p>Titre</p><p>Le <b>dé</b>gazage est fini.</p>", encoding="utf-8")
    assert cli("index", "page.html").returncode == 0

    (line,) = cli.rows("search", "dé*age")
    refused = cli("search", '"dé')

    assert (line["left"], line["word"], line["right"]) == ("Le ", "dégazage", " est fini.")
    assert (refused.returncode, len(refused.stderr.splitlines())) == (2, 1)
