"""The filters in a real harvest."""

from tests.conftest import EXAMPLES

TAGS = ("vélo", "photo", "scrollage", "jardin", "scroller", "mer", "thé", "cinéma")
PAGES = {
    "alone.html": "<p>Le requêtage est lent.</p>",
    "informal.html": "<p>Après le crèvement du pneu, place au rangeage. Ils appellent ça la stagiairisation.</p>",
    "capital.html": "<p>Dormage pour tout le monde.</p><p>Zappage à midi.</p><p>Le zappage me fatigue.</p>",
    "adverb.html": "<p>Il a répondu geekesquement à la question.</p>",
    "foreign.html": "<p>Il faut relire le statement avant de lancer le script.</p>",
    "cloud.html": "<div>" + " ".join(f"<a href='/{tag}'>{tag}</a>" for tag in TAGS) + "</div>",
    "table.html": "<p>Le zoomage est à la mode dans les écoles du pays.</p><table>"
    + "".join(
        f"<tr><td>{person}</td><td>zoom{present}</td><td>zoom{future}</td></tr>"
        for person, present, future in [
            *[("je", "e", "erai"), ("tu", "es", "eras"), ("il", "e", "era")],
            *[("nous", "ons", "erons"), ("vous", "ez", "erez"), ("ils", "ent", "eront")],
        ]
    )
    + "</table>",
}


async def test_small_pages_give_their_coinages_and_nothing_else(harvest, tmp_path):
    folder = tmp_path / "pages"
    folder.mkdir()
    for name, page in PAGES.items():
        (folder / name).write_text(page, encoding="utf-8")

    found = await harvest(folder)

    assert found.words == {"requêtage", "crèvement", "rangeage", "stagiairisation", "zappage", "zoomage"}
    assert found.pairs == set()
    assert {row["word"]: row["reason"] for row in found.rejections} == {
        "dormage": "case",
        "geekesquement": "wrong-category",
        "statement": "foreign-word",
        "scrollage": "enumeration",
    }


async def test_the_example_pages_give_a_clean_list(harvest):
    found = await harvest(EXAMPLES)

    assert {("requêtage", "requêter"), ("auto-hébergement", "auto-héberger")} <= found.pairs
    assert found.words.isdisjoint({"informtion", "statement", "cordialesquement", "desturbance", "zoomage"})
