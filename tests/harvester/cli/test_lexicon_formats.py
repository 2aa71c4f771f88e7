"""One harvest feeds the next, whatever the language, the categories and the format of the lexicon."""

import pytest

from morphology import load_profile, read_pairs

FRENCH = (
    "Il faut requêter la base avec soin, car le requêtage des tables est très lent dans ce cas. "
    "Nous avons aussi parlé de la stagiairisation des emplois dans les entreprises de la région."
)
ENGLISH = (
    "We chose to dockerize the service before the end of the year, and it went well. "
    "The dockerization of the other parts will take more time than we have."
)


@pytest.fixture
def page(tmp_path):
    def saved(text, name="page.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


async def test_exported_words_are_known_to_the_next_harvest(harvest, cli, page, tmp_path):
    first = await harvest(page(FRENCH))
    assert first.words == {"requêtage", "stagiairisation"}
    longer = page(f"{FRENCH} Tous ces requêtages gênent la gentrification des quartiers de la ville.")

    for format, option, others in [("dela", "known", []), ("lefff", "lexicon", ["dela"]), ("unimorph", "known", [])]:
        assert cli("export", "candidates", "--format", format, "--output", f"new.{format}").returncode == 0
        second = await harvest(longer, db=tmp_path / f"{format}.db", **{option: [*others, tmp_path / f"new.{format}"]})
        assert second.words == {"gentrification"}


async def test_exported_pairs_read_back(harvest, cli, page, tmp_path):
    await harvest(page(FRENCH))

    for format in ("verbaction", "morphynet", "csv"):
        assert cli("export", "pairs", "--format", format, "--output", format).returncode == 0
        assert read_pairs(tmp_path / format, load_profile()) == [("requêter", "requêtage")]


async def test_an_english_harvest_is_guessed_and_exported_in_english(harvest, cli, page):
    found = await harvest(page(ENGLISH), lang="en")

    (guessed,) = cli.rows("guess", "--db", found.db)

    assert found.pairs == {("dockerization", "dockerize")}
    assert {"form": "dockerization", "tag": "N;SG"} in guessed["analyses"][0]["forms"]
    assert "dockerization\tdockerization\tN;SG\n" in cli("export", "candidates", "--format", "unimorph").stdout


@pytest.mark.parametrize(
    ("suffix", "categories", "text", "line"),
    [
        (
            "ité",
            "adjective:noun",
            "Ces tables sont requêtables, et la requêtabilité de la base est ce qui compte pour le public.",
            "requêtable\trequêtabilité\tJ\tN\tité\tsuffix\n",
        ),
        (
            "ment",
            "adjective:adverb",
            "Elle est très geekesque dans ses choix, et elle a répondu geekesquement à toutes les questions.",
            "geekesque\tgeekesquement\tJ\tR\tment\tsuffix\n",
        ),
    ],
)
async def test_the_categories_are_a_setting(harvest, cli, page, suffix, categories, text, line):
    await harvest(page(text), suffix=suffix, categories=categories)

    assert cli("export", "pairs", "--format", "morphynet").stdout == line


@pytest.mark.parametrize(
    ("line", "verb", "noun"),
    [
        ("{word}\n", "", ""),
        ("{word}\t{tag[0]}\t{word}\t{tag[1]}\n", ("v", "W"), ("nc", "ms")),
        ("{word}\t=\t{tag}\n", "Vmn----", "Ncms"),
        ("{word}\t{word}\t{tag}\n", "V;NFIN", "N;SG"),
    ],
    ids=["words", "lefff", "multext", "unimorph"],
)
async def test_any_format_of_lexicon_yields_pairs(harvest, page, line, verb, noun):
    stems = ["lav", "pass", "mont", "régl", "nettoy", "bricol", "jardin"]
    entries = [(f"{stem}er", verb) for stem in [*stems, "requêt"]] + [(f"{stem}age", noun) for stem in stems]
    lexicon = page("".join(line.format(word=word, tag=tag) for word, tag in entries), "lexicon")
    common = page("\n".join(FRENCH.lower().replace("requêtage", "").translate(dict.fromkeys(b".,")).split()), "common")

    found = await harvest(page(FRENCH), lexicon=[lexicon, common])

    assert found.pairs == {("requêtage", "requêter")}
