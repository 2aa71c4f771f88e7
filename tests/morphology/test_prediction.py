import pytest

from morphology.formation.prediction import BasePredictor
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category, load_profile


def predictor_for(pairs=(), lexicons=(), **options):
    profile = load_profile(**options)
    return BasePredictor(load_lexicon(profile, lexicons), profile, pairs)


@pytest.fixture(scope="module")
def french():
    return predictor_for()


@pytest.mark.parametrize(
    ("word", "verb", "known"),
    [
        ("requêtages", "requêter", True),
        ("crèvement", "crever", True),
        ("rangeage", "ranger", True),
        ("déblaiement", "déblayer", True),
        ("manœuvrage", "manœuvrer", True),
        ("brûlure", "brûler", True),
        ("icônification", "icônifier", False),
        ("stagiairisation", "stagiairiser", False),
        ("enzombissement", "enzombir", False),
        ("hyperproduction", "hyperproduire", False),
        ("auto-rinçage", "auto-rincer", False),
    ],
)
def test_the_first_base(french, word, verb, known):
    best = french.predict(word)[0]
    assert (best.lemma, best.known) == (verb, known)


def test_an_unknown_verb_gets_a_whole_table_with_its_allomorphs(french):
    assert {"zorneler", "zornelle", "zornèle", "zornelaient", "zornelées"} <= set(french.predict("zornelage")[0].forms)
    assert {"hyperproduisons", "hyperproduit"} <= set(french.predict("hyperproduction")[0].forms)


def test_forms_that_are_also_other_words_cannot_confirm(french):
    forms = french.predict("afficherie")[0].forms
    assert "affichons" in forms
    assert "affiche" not in forms
    assert "étaient" not in french.predict("étayage")[0].forms


def test_scores_leave_room_for_no_base(french):
    known, unknown, doubtful = (french.predict(word) for word in ("rangeage", "zornage", "zornicence"))
    assert 1 >= known[0].score > unknown[0].score > sum(base.score for base in doubtful)


@pytest.mark.parametrize("word", ["", "a", "42", "\t", "日本語"])
def test_odd_input_has_no_base(french, word):
    assert french.predict(word) == []


def test_pairs_teach_a_scheme_that_the_lexicon_lacks(tmp_path):
    (tmp_path / "small.dic").write_text("laver,.V:W\nlavons,laver.V:P1p\nlavage,.N:ms\n")
    pairs = [("bloquer", "blocage"), ("plaquer", "placage"), ("truquer", "trucage")]
    assert predictor_for(pairs, [tmp_path / "small.dic"]).predict("zocage")[0].forms == ("zoquer", "zoquons")


def test_a_given_pair_is_the_answer():
    assert predictor_for([("tomber", "chute")], suffixes=("ute",)).predict("chute")[0].lemma == "tomber"


def test_coins_words_from_a_base(french):
    assert french.coin("icônifier")[0][0] == "icônification"
    assert "enzombissement" in dict(french.coin("enzombir"))


@pytest.mark.parametrize(
    ("category", "word", "adjective", "form"),
    [
        (Category.NOUN, "zappabilité", "zappable", "zappables"),
        (Category.NOUN, "zornosité", "zorneux", "zorneuse"),
        (Category.ADVERB, "zornativement", "zornatif", "zornative"),
    ],
)
def test_other_categories(category, word, adjective, form):
    bases = predictor_for(suffixes=("ité", "ment"), categories=(Category.ADJECTIVE, category)).predict(word)
    assert bases[0].lemma == adjective
    assert form in bases[0].forms


@pytest.mark.parametrize(
    ("word", "verb"),
    [("dockerization", "dockerize"), ("gamification", "gamify"), ("unmounting", "unmount"), ("zorgging", "zorg")],
)
def test_english_words_do_not_confirm_themselves(word, verb):
    best = predictor_for(lexicons=["lemminflect"], suffixes=("ation", "ing")).predict(word)[0]
    assert best.lemma == verb
    assert best.forms
    assert word not in best.forms
