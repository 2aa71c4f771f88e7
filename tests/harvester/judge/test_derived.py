"""`--words derived` and `--prefix`, from pages to exports."""

import csv
import io
import random

import pytest

from harvester.judge.stems import Stems
from morphology import load_lexicon, load_profile
from morphology.profile import Category
from tests.conftest import Cli

PAGE = """
<p>Il dockerise tout ce qu'il trouve. Les applications sont dockerisées le lundi. Avant, on ne dockerisait rien.
<p>Nous avons écrit une surcouche pour le projet. La couche du dessous est lente.
<p>Le méta-jardin est dans le dossier. Nous avons aussi un métajardin pour les essais.
<p>C'est un outil très rangeable, et nous le rangeons le soir.
<p>La mairie a planté des jardins-forêts dans le quartier. Le requêtage est lent, il faut requêter moins.
<p>On parle de l'anonymisation des données, du grelinage des planches et de la cyberbrouette du voisin.
<p>Il y a une infromation dans le background de la page, et un probléme pour les vingt-et-un élèves.
"""


@pytest.fixture(scope="module")
def derived(tmp_path_factory):
    cli = Cli(tmp_path_factory.mktemp("derived"))
    (cli.folder / "page.html").write_text(PAGE)
    cli.printed = cli("harvest", "page.html", "--words", "derived", "--jobs", 1).stdout
    cli.words = {row["word"]: row for row in cli.rows("export", "candidates")}
    return cli


def test_every_kind_of_derived_word_is_found_and_no_noise(derived):
    found = {word.replace("-", ""): (row["pos"], row["process"], row["base"]) for word, row in derived.words.items()}

    assert found.keys() - {"anonymisation", "grelinage"} == {
        *("dockeriser", "surcouche", "métajardin", "rangeable", "jardinforêt", "requêtage", "cyberbrouette")
    }
    assert found["dockeriser"] == ("verb", "suffix", "docker")
    assert found["surcouche"] == ("noun", "prefix", "couche")
    assert found["rangeable"] == ("adjective", "suffix", "ranger")
    assert found["jardinforêt"] == ("noun", "compound", "forêt")


def test_forms_and_spellings_are_one_entry(derived):
    assert derived.words["dockeriser"]["forms"] == ["dockerisait", "dockerise", "dockerisées"]
    assert [row["forms"] for row in derived.words.values() if row["base"] == "jardin"] == [
        ["méta-jardin", "métajardin"]
    ]
    assert derived("explain", "dockerisait").stdout.startswith("dockeriser: kept")


def test_every_formation_has_its_evidence(derived):
    pairs = {(row["word"], row["base"]) for row in derived.rows("export", "pairs")}

    assert {("surcouche", "couche"), ("rangeable", "ranger"), ("requêtage", "requêter")} <= pairs
    assert "couche\tsurcouche\tN\tN\tsur\tprefix\n" in derived("export", "pairs", "--format", "morphynet").stdout
    assert "surcouche" not in derived("export", "pairs", "--format", "verbaction").stdout


def test_a_lexicon_export_has_the_table_of_the_right_category(derived):
    lines = derived("export", "candidates", "--format", "lefff").stdout.splitlines()

    assert {("dockeriserons", "v"), ("rangeables", "adj")} <= {tuple(line.split("\t")[:2]) for line in lines}


def test_the_summary_leads_with_the_words_that_are_new(derived):
    assert derived.words["anonymisation"]["novelty"] == "established"
    assert derived.words["cyberbrouette"]["novelty"] == "unrecorded"
    assert derived.printed.startswith("New: in no dictionary")
    assert "cyberbrouette (from brouette?)" in derived.printed
    assert "anonymisation (" not in derived.printed


def test_exports_and_status_select_and_count_by_trait(derived):
    def selected(*options):
        return {row["word"] for row in derived.rows("export", "candidates", *options)}

    assert selected("--pos", "verb,Adjective") == {"dockeriser", "rangeable"}
    assert selected("--affix", "cyber") == selected("--affix", "cyber-", "--novelty", "unrecorded") == {"cyberbrouette"}
    assert selected("--process", "compound") == {"jardin-forêt"}
    assert "'verbe' is none of noun" in derived("export", "candidates", "--pos", "verbe").stderr
    assert "Candidates by novelty" in derived("status").stdout
    rows = csv.DictReader(io.StringIO(derived("export", "candidates", "--format", "csv", "--pos", "verb").stdout))
    assert [row["forms"] for row in rows] == ["dockerisait dockerise dockerisées"]


async def test_lists_change_the_novelty_without_hiding_the_word(harvest, tmp_path):
    (tmp_path / "page.html").write_text(PAGE)
    (tmp_path / "current.txt").write_text("cyberbrouette\n")
    (tmp_path / "broad.txt").write_text("grelinage\n")

    found = await harvest(
        tmp_path / "page.html", words="derived", dictionary=tmp_path / "current.txt", recorded=tmp_path / "broad.txt"
    )

    novelty = {row["word"]: row["novelty"] for row in found.candidates}
    assert (novelty["cyberbrouette"], novelty["grelinage"]) == ("established", "recorded")


@pytest.mark.parametrize("engine", [None, "local"])
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"prefix": "cyber,sur-"}, {"cyberbrouette", "surcouche"}),
        ({"prefix": "cyber", "suffix": "age"}, {"cyberbrouette", "requêtage", "grelinage"}),
    ],
)
async def test_prefixes_are_sought_as_suffixes_are(harvest, tmp_path, engine, options, expected):
    (tmp_path / "page.html").write_text(PAGE)

    assert (await harvest(tmp_path / "page.html", engine=engine, **options)).words == expected


async def test_the_fan_out_goes_over_the_unknown_words_of_the_index(harvest, tmp_path):
    (tmp_path / "a.html").write_text("<p>Il dockerise tout le projet, comme on dockerisait avant.")
    (tmp_path / "b.html").write_text("<p>Nous avons une cyberbrouette dans le jardin.")
    (tmp_path / "c.html").write_text("<p>Cette page est tout à fait ordinaire.")

    found = await harvest(*(tmp_path / f"{name}.html" for name in "abc"), engine="local", words="derived")

    assert (found.words, found.counters["pages"]) == ({"dockeriser", "cyberbrouette"}, 2)


async def test_a_verb_of_the_page_beats_a_predicted_one_and_a_common_one_proves_little(harvest, tmp_path):
    filler = "<p>Rien de plus à signaler dans cette ville." * 60
    (tmp_path / "page.html").write_text(
        f"<p>Le caillassage du bus a eu lieu hier. Ils ont caillassé le bus, puis le lait a caillé.{filler}"
        f"<p>Le mettage de la table est fini.{filler}<p>Il faut mettre un pull."
    )

    found = await harvest(tmp_path / "page.html")

    assert found.pairs == {("caillassage", "caillasser")}


async def test_a_prefixed_noun_of_action_is_given_no_invented_verb(harvest, tmp_path):
    (tmp_path / "page.html").write_text(
        "<p>Un parti de l'anti-immigration dénonce une ultraviolence de la rue. Il est anti-immigré."
    )

    found = await harvest(tmp_path / "page.html")

    assert {row["word"]: row["base"] for row in found.candidates} == {
        "anti-immigration": "immigration",
        "ultraviolence": "violence",
    }
    assert found.pairs == set()


async def test_english(harvest, tmp_path):
    (tmp_path / "page.html").write_text("<p>We wrote a microscheduler for the team. It is very tweakable, they say.")

    found = await harvest(tmp_path / "page.html", lang="en", words="derived")

    assert {row["word"]: row["base"] for row in found.candidates} == {
        "microscheduler": "scheduler",
        "tweakable": "tweak",
    }


@pytest.mark.parametrize("category", [Category.NOUN, Category.ADJECTIVE, Category.VERB])
def test_the_forms_of_a_regular_lexeme_are_judged_together(category):
    profile = load_profile()
    stem_of, lexemes = Stems(profile), load_lexicon(profile).lexemes(category)
    regular = [one for one in lexemes if one.isalpha() and len(one) > 9 and one.endswith(("iser", "eur", "if", "al"))]

    for lemma in random.Random(0).sample(regular, 100):
        assert {stem_of(form) for form in lexemes[lemma].forms(lemma)} == {stem_of(lemma)}, lemma


def test_analyse_writes_the_chain(cli):
    (row,) = cli.rows("analyse", "surcouches")

    assert (row["lemma"], row["pos"], row["bases"][0]["affix"]) == ("surcouche", "noun", "sur-")
    assert "surcouche ← couche" in cli("analyse", "surcouches").stdout
    assert cli("analyse").returncode == 2
