"""`webaffix segment` and `webaffix families`."""

import os
from xml.etree import ElementTree

import pytest
from wordfreq import top_n_list

WORDS = "laver\nlavage 12\ncharger\nrecharger\nChargeur\n"
PAGE = (
    "<html lang=fr><p>Il faut requêter la base avec soin, car le requêtage des tables est très lent dans ce cas. "
    "Nous avons donc revu le requêtage de la base, et la requête est plus rapide qu'avant.</p>"
)


def rows(cli, *arguments):
    (cli.folder / "words.txt").write_text(WORDS, encoding="utf-8")
    return cli.rows(*arguments, "--input", "words.txt")


def test_segment_gives_a_row_for_each_word(cli):
    found = {row.pop("word"): row for row in rows(cli, "segment")}

    assert len(found) == 5
    assert found["recharger"]["prefixes"] == ["re"]
    assert found["Chargeur"] == {"prefixes": [], "base": "charge", "suffixes": ["ur"], "segments": ["Charge", "ur"]}


def test_families_gives_a_row_for_each_family(cli):
    assert [(row["radical"], row["words"]) for row in rows(cli, "families")] == [
        ("charger", ["Chargeur", "charger", "recharger"]),
        ("laver", ["lavage", "laver"]),
    ]


def test_a_lexicon_gives_a_tree_of_derivations(cli):
    tree = cli("families", "--input", "-", "--lexicon", "dela", "--tree", "lavages", input=WORDS)

    assert tree.stdout.splitlines() == ["laver", "└─ lavage [-age]: lavages"]


def test_canonical_morphemes_are_written_as_sigmorphon_does(cli):
    result = cli("segment", "--input", "-", "--canonical", "--format", "tsv", input="désinstallations\n")

    assert result.stdout.splitlines()[1].split("\t")[-1] == "dés @@installer @@ation @@s"


def test_draws_one_word(cli):
    cli("segment", "--input", "-", "--plot", "lavages", "--output", "plot.svg", input=WORDS)
    tree = cli("families", "--input", "-", "--tree", "laver", input=WORDS)

    assert ElementTree.parse(cli.folder / "plot.svg").find("{*}title").text == "lavage + s"
    assert tree.stdout.splitlines()[1:] == ["├─ laver", "└─ lavage"]


@pytest.mark.parametrize("command", ["segment", "families"])
@pytest.mark.parametrize("method", ["default", "paper"])
def test_the_result_depends_on_neither_the_order_nor_the_hash_seed(cli, command, method):
    words = [word for word in top_n_list("fr", 5000) if word.startswith(("re", "po", "dé"))]

    first, second = (
        cli(
            command,
            "--method",
            method,
            "--input",
            "-",
            input="\n".join(order),
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for order, seed in ((words, "1"), (words[::-1], "2"))
    )

    assert "revoir" in first.stdout
    assert first.stdout == second.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["segment"], "no word to learn from"),
        (["families", "--input", "-"], "is empty"),
        (["segment", "--input", "-", "--method", "paper", "--canonical"], "no canonical"),
        (["segment", "--input", "-", "--plot", "a" * 500], "at most 50 letters"),
    ],
)
def test_names_a_mistake_in_one_line(cli, arguments, message):
    result = cli(*arguments, input="")

    assert result.returncode == 2
    assert message in result.stderr
    assert len(result.stderr.splitlines()) == 1


async def test_a_harvest_gives_the_words_and_its_pages_the_vocabulary(cli, harvest, tmp_path):
    (tmp_path / "page.html").write_text(PAGE, encoding="utf-8")
    found = await harvest(tmp_path / "page.html")

    (family,) = cli.rows("families", "--db", found.db)
    (segmented,) = cli.rows("segment", "--db", found.db)

    assert family["words"] == ["requêtage", "requête", "requêter"]
    assert segmented["segments"] == ["requêt", "age"]
