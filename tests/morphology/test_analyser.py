import random

import pytest

from morphology import Analyser, InputError, load_lexicon, load_profile
from morphology.lexicon.dictionaries import load_dictionary


def analyser_of(lang, pairs=()):
    profile = load_profile(lang)
    return Analyser(load_lexicon(profile), profile, pairs)


@pytest.fixture(scope="module")
def french():
    return analyser_of("fr")


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("surcouches", "surcouche noun prefix sur- couche"),
        ("anti-immigration", "anti-immigration adjective prefix anti- immigration"),
        ("ultraviolence", "ultraviolence noun prefix ultra- violence"),
        ("dockerisait", "dockeriser verb suffix -iser docker"),
        ("rangeables", "rangeable adjective suffix -able ranger"),
        ("dégagisme", "dégagisme noun suffix -isme dégager"),
        ("caillassage", "caillassage noun suffix -age caillasser"),
        ("snapshotaient", "snapshoter verb conversion  snapshot"),
        ("jardins-forêts", "jardin-forêt noun compound  forêt"),
    ],
)
def test_any_form_gets_its_lexeme_and_its_base(french, word, expected):
    found = french.analyse(word)
    base = found.bases[0]

    assert f"{found.lemma} {found.pos} {base.process} {base.affix} {base.lemma}" == expected


@pytest.mark.parametrize("word", ["mi-mars", "entre-deux-tours", "trois-pistes"])
def test_a_lemma_keeps_an_s_that_is_no_plural_of_its_own(french, word):
    assert french.analyse(word).lemma == word


def test_the_chain_goes_down_to_the_root(french):
    assert french.analyse("dédiabolisation").chain[:3] == ("dédiabolisation", "dédiaboliser", "diaboliser")


@pytest.mark.parametrize("word", ["vintage", "table", "xkzw"])
def test_a_simple_word_has_no_chain(french, word):
    assert french.analyse(word).chain == (word,)


@pytest.mark.parametrize(("word", "verb"), [("anti-immigration", "anti-immigrer"), ("ultraviolence", "ultravioler")])
def test_no_verb_is_invented_beside_a_simpler_reading(french, word, verb):
    assert verb not in [base.lemma for base in french.analyse(word, limit=10).bases]


def test_no_two_words_are_each_the_others_base(french):
    profile = load_profile()
    forms = sorted(form for form in load_lexicon(profile).forms("tra") if form.isalpha())
    for form in random.Random(0).sample(forms, 150):
        found = french.analyse(form)
        assert len(set(found.chain)) == len(found.chain)
        if len(found.chain) > 1:
            back = french.analyse(found.chain[1])
            assert (back.lemma, *back.chain[1:2]) != (found.chain[1], found.lemma)


def test_given_pairs_are_believed_and_learned_from():
    taught = analyser_of("fr", [("table", "tablouf"), ("chaise", "chaisouf"), ("lampe", "lampouf"), ("vin", "vintage")])

    assert taught.analyse("vintage").chain[:2] == ("vintage", "vin")
    assert taught.analyse("fenêtrouf").bases[0].lemma == "fenêtre"


def test_english():
    found = analyser_of("en").analyse("unbloggable")

    assert (found.pos, found.chain[-1]) == ("adjective", "blog")


@pytest.mark.parametrize(("encoding", "name"), [("utf-8-sig", "UTF-8"), ("latin-1", "ISO8859-1")])
def test_a_hunspell_dictionary_is_expanded(tmp_path, encoding, name):
    rules = f"SET {name}\nSFX V Y 2\nSFX V er é er\nSFX V er ons er\nPFX R Y 1\nPFX R 0 re .\n"
    (tmp_path / "mine.aff").write_text(rules, encoding, newline="\r\n")
    (tmp_path / "mine.dic").write_text("2\ngreliner/VR\nzébulon\n", encoding, newline="\r\n")

    forms = set(load_dictionary(None, [tmp_path / "mine.dic"]).forms())

    assert {"greliner", "greliné", "grelinons", "regreliner", "zébulon"} <= forms
    assert "zébulé" not in forms


def test_half_a_dictionary_or_an_empty_one_is_refused(tmp_path):
    (tmp_path / "MINE.DIC").write_text("0\n")
    with pytest.raises(InputError, match="side by side"):
        load_dictionary(None, [tmp_path / "MINE.DIC"])

    (tmp_path / "MINE.AFF").write_text("SET UTF-8\n")
    with pytest.raises(InputError, match="has no word"):
        load_dictionary(None, [tmp_path / "MINE.DIC"])
