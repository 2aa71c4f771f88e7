import re
from pathlib import Path

import pytest

from morphology.errors import InputError
from morphology.profile import Profile, load_profile

MANUAL = (Path(__file__).parents[2] / "docs" / "languages.md").read_text(encoding="utf-8")
EXAMPLE = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[0]
VERBS = ["compar", "declar", "prepar", "separ", "explor", "inform", "observ", "reserv", "activ", "motiv"]


def saved(folder, text=EXAMPLE, encoding="utf-8"):
    (path := folder / "es.toml").write_bytes(text.encode(encoding))
    return str(path)


def test_the_manual_describes_every_key():
    assert [key for key in Profile.model_fields if f"`{key}`" not in MANUAL] == []


async def test_the_profile_of_the_manual_harvests(harvest, tmp_path):
    cells = {"ar": "V;NFIN", "a": "V;IND;PRS;3;SG", "an": "V;IND;PRS;3;PL", "amos": "V;IND;PRS;1;PL"}
    lines = [f"{stem}ar\t{stem}{end}\t{tag}" for stem in [*VERBS, "tweete"] for end, tag in cells.items()]
    lines += [f"{stem}ación\t{stem}ación\tN;SG" for stem in VERBS]
    (tmp_path / "spa.tsv").write_text("\n".join(lines), encoding="utf-8")
    page = tmp_path / "page.txt"
    page.write_text("La tweeteación es una moda: todos tweetean. Gracias por la infromación.", encoding="utf-8")

    found = await harvest(page, lang=saved(tmp_path))

    assert (found.words, found.pairs) == ({"tweeteación"}, {("tweeteación", "tweetear")})


def test_the_lexicon_is_named_from_the_folder_of_the_profile(tmp_path):
    assert load_profile(saved(tmp_path)).lexicon == str(tmp_path / "spa.tsv")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_profile_as_windows_saves_it(tmp_path, encoding):
    clean = load_profile(saved(tmp_path))

    assert load_profile(saved(tmp_path, EXAMPLE.replace("\n", "\r\n"), encoding)) == clean


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\nsuffixes", "\nsufixes", "unknown key 'sufixes'; did you mean 'suffixes'"),
        ('language = "es"', "", "the key 'language' is missing"),
        ('"es"', "es", "line 1"),
        ('"es"', '"Spanish"', "language: give a language code"),
        ('\nsuffixes = "', '\nsuffixes = "4 ', "suffixes: a suffix is made of letters"),
        ('"es"', '"es"\nword_category = "nom"', "word_category: .*'noun'"),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, message):
    with pytest.raises(InputError, match=f"es.toml: .*{message}"):
        load_profile(saved(tmp_path, EXAMPLE.replace(old, new)))


async def test_three_keys_are_enough_even_without_a_frequency_list(harvest, tmp_path):
    (page := tmp_path / "page.txt").write_text("Le requêtage est lent : il faut requêter moins.", encoding="utf-8")

    found = await harvest(page, lang=saved(tmp_path, 'language = "xx"\nlexicon = "dela"\nsuffixes = "age"'))

    assert found.pairs == {("requêtage", "requêter")}


def test_an_unknown_language_lists_the_built_in_ones():
    with pytest.raises(InputError, match="one of en, fr"):
        load_profile("de")


def test_a_plural_is_counted_under_its_singular():
    profile = load_profile("fr", suffixes=("tion", "-ISATION"))

    assert profile.lemma_of("dockerisations") == ("dockerisation", "isation")
    assert profile.lemma_of("tion") is None
