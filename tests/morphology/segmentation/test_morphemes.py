"""Segments and morphemes that are found with a lexicon."""

import pytest
from wordfreq import top_n_list

from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile
from morphology.segmentation.morphemes import LexicalSegmenter


def segmenter_for(language, pairs=()):
    profile = load_profile(language)
    return LexicalSegmenter(load_lexicon(profile), profile, pairs)


@pytest.fixture(scope="module")
def french():
    return segmenter_for("fr")


@pytest.mark.parametrize(
    ("word", "morphemes"),
    [
        ("désinstallations", "dés installer ation s"),
        ("trouvées", "trouver é e s"),
        ("catégorisons", "catégorie iser ons"),
        ("chevaux", "cheval x"),
        ("table", "table"),
        ("tables lavables", "table s laver able s"),
    ],
)
def test_morphemes_are_in_their_dictionary_form(french, word, morphemes):
    assert french.analyse(word).morphemes == tuple(morphemes.split())


@pytest.mark.parametrize(("word", "morphemes"), [("cities", "city s"), ("threadworms", "thread worm s")])
def test_english_keeps_its_plural(word, morphemes):
    assert segmenter_for("en").analyse(word).morphemes == tuple(morphemes.split())


def test_a_letter_that_respells_the_base_stays_with_it(french):
    assert french.analyse("désinstallation").segmentation.segments == ("dés", "install", "ation")


def test_the_segments_spell_the_word(french):
    words = [
        *top_n_list("fr", 20_000)[::40],
        "Œuvres",
        "porte-mines",
        "mp3",
        "a" * 5000,
        "İstanbul",
        "-",
        "aujourd’hui",
    ]

    assert ["".join(french.analyse(word).segmentation.segments) for word in words] == words


def test_a_confirmed_pair_gives_the_base():
    assert segmenter_for("fr", [("zorgluber", "zorglubage")]).analyse("zorglubages").morphemes[-2:] == ("age", "s")


def test_pairs_that_run_in_a_circle_end():
    words = ["zorglub" + ending for ending in ("age", "isme", "erie", "iste", "ade", "ence")]
    segmenter = segmenter_for("fr", zip(words, [*words[1:], words[0]], strict=True))

    assert "".join(segmenter.analyse(words[0]).segmentation.segments) == words[0]
