"""Families that are found with a lexicon."""

import pytest

from morphology.families.grouping import find_families
from morphology.families.tree import derivations, draw_derivations
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import load_profile

WORDS = """
laver lavons lavé lavage lavages lavable relaver cheval chevaux table tabac portion demi-portion porter portait
national nationaliser nationalisation dénationalisation zorglub zorglubs
"""


def families_of(words, pairs=(), language="fr", **options):
    profile = load_profile(language)
    return find_families(words.split(), pairs, profile=profile, lexicon=load_lexicon(profile), **options)


@pytest.fixture(scope="module")
def french():
    return families_of(WORDS)


@pytest.mark.parametrize(
    "words", ["cheval chevaux", "laver lavons lavé lavages lavable", "national dénationalisation", "zorglub zorglubs"]
)
def test_joins_forms_and_derivatives(french, words):
    assert len({french.family(word) for word in words.split()}) == 1


@pytest.mark.parametrize("words", ["table tabac", "porter demi-portion"])
def test_words_that_only_look_alike_stay_apart(french, words):
    assert len({french.family(word) for word in words.split()}) == 2


def test_prefixed_words_can_stay_apart():
    assert families_of("charger recharger", prefixes=False).family("recharger").words == ("recharger",)


def test_joins_irregular_english_forms():
    assert len(families_of("mouse mice write wrote written", language="en").family("wrote").words) == 3


def test_a_confirmed_pair_is_a_link_whatever_the_spelling():
    found = families_of("lecture lectures table", [("lire", "lecture")])

    assert draw_derivations(found, "lectures") == ["lire", "└─ lecture: lectures"]


def test_a_new_verb_takes_its_forms():
    assert draw_derivations(families_of("zorgluber zorglubait"), "zorglubait") == ["zorgluber: zorglubait"]


def test_the_tree_puts_each_word_under_its_base(french):
    root = derivations(french, "lavages")
    (noun,) = (one for one in root.derivatives if one.lemma == "lavage")

    assert root.lemma == "laver"
    assert (noun.affix, noun.forms) == ("-age", ("lavage", "lavages"))


def test_a_word_with_two_confirmed_bases_is_drawn_once():
    found = families_of("lecture", [("lire", "lecture"), ("lecteur", "lecture")])

    drawn = " ".join(draw_derivations(found, "lecture")).split()

    assert [drawn.count(word) for word in ("lire", "lecteur", "lecture")] == [1, 1, 1]
