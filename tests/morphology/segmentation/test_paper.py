"""The worked examples of Bernhard (2005)."""

import pytest

from morphology.segmentation.affixes import Affixes, initial_affixes, is_valid, pseudo_base
from morphology.segmentation.alignment import align
from morphology.segmentation.curves import Curves, curves_of, deep_minima
from morphology.segmentation.paper import Aligner, PaperSegmenter
from morphology.segmentation.substrings import Substrings

TABLE_3 = [
    "calcifi+er",
    "calcifi+é",
    "calcifi+é+e",
    "calcifi+é+s",
    "calcifi+é+e+s",
    "calcifi+cation",
    "calcifi+cation+s",
    "micro+calcifi+cation",
    "micro+calcifi+cation+s",
    "micro+-+calcifi+cation+s",
    "macro+calcifi+cation+s",
]
CALCIFI = [word.replace("+", "") for word in TABLE_3]
AFFIXES = Affixes(frozenset({"micro", "macro"}), frozenset({"iées", "ées", "es", "s", "é", "e", "er", "cation"}))
MEDICAL = """calcification calcifications microcalcification microcalcifications macrocalcifications microscope
    microscopes microbe microbes micromètre microgramme microtubule microtubules microvaisseau microkyste kyste kystes
    tumeur tumeurs cancer cancers lésion lésions sein seins soin soins dose doses"""


def test_a_curve_holds_the_greater_conditional_probability():
    curves = curves_of("ab", Substrings(["ab", "ac", "bb"]))

    # Between a and b: #a|b is 1/2, a|b is 1/2, #a|b# is 1/2 and a|b# is 1/2.
    assert [curve[1] for curve in curves.values.values()] == [0.5] * 6
    # Before a: #|a, #|ab and #|ab# are all certain. After b: b|# is 2/3.
    assert curves.values["minimum"] == pytest.approx((1, 0.5, 2 / 3))
    assert curves.values["mean"][2] == pytest.approx(8 / 9)


def test_figure_2_cuts_microcalcifications_in_three():
    assert curves_of("microcalcifications", Substrings(MEDICAL.split())).segments == ["micro", "calcification", "s"]


def test_a_minimum_must_be_a_standard_deviation_deep_on_both_sides():
    assert list(deep_minima([1, 0.9, 1, 0.2, 0.2, 1, 0.1, 0.2])) == [3]


@pytest.mark.parametrize(("dipping", "cuts"), [(2, []), (3, [1])])
def test_half_of_the_curves_must_agree(dipping, cuts):
    assert Curves("ab", {str(n): (1, 0 if n < dipping else 1, 1) for n in range(6)}).cuts == cuts


@pytest.mark.parametrize(
    ("counts", "base"),
    [
        ({"micro": 37, "calcification": 6, "s": 8289}, "calcification"),
        ({"multi": 32, "dimension": 5, "nelle": 41}, "dimension"),
        ({"chimio-": 2, "hormon": 29, "othérapie": 25}, ""),
    ],
)
def test_table_2_takes_the_segment_that_is_longest_and_rarest(counts, base):
    assert pseudo_base(list(counts), counts.get) == base


def test_a_pseudo_base_begins_a_word_and_is_in_two():
    words = Substrings(["chimiothérapeutiques", "pharmaceutiques", "radiopharmaceutiques", "thérapeutiques"])

    assert is_valid("pharmac", words)
    assert not is_valid("eutiques", words)
    assert not is_valid("radio", words)


def test_an_initial_prefix_has_two_letters():
    affixes = initial_affixes([align("calcification", [word for word in CALCIFI if "cation" in word])])

    assert affixes == Affixes(frozenset({"micro", "macro"}), frozenset({"s"}))


def test_pseudo_bases_are_the_word_without_initial_affixes():
    aligner = Aligner(Substrings(CALCIFI), AFFIXES)

    assert aligner.pseudo_bases("calcifiées") == {"calcifiées", "calcifiée", "calcifié", "calcifi", "calcif"}


def test_table_3_chooses_calcifi():
    aligner = Aligner(Substrings(CALCIFI), AFFIXES)

    alignment = aligner.alignment(aligner.best_base("calcifiées"))

    assert ["+".join(alignment.segment(word).segments) for word in CALCIFI] == TABLE_3


def test_an_invalid_alignment_loses_unknown_prefixes_and_then_unknown_suffixes():
    def aligned(*words):
        return set(Aligner(Substrings(words), AFFIXES).alignment("port").words)

    assert aligned("port", "ports", "sport", "rapport") == {"port", "ports"}
    assert aligned("port", "ports", "sport", "portail") == {"port", "ports"}


def test_more_than_fifty_words_are_not_aligned():
    words = ["port" + "s" * n for n in range(51)]

    assert Aligner(Substrings(words), AFFIXES).alignment("port") is None
    assert Aligner(Substrings(words[:50]), AFFIXES).alignment("port")


def test_affixes_learned_on_the_longest_words_cut_the_others():
    segmenter = PaperSegmenter(MEDICAL.split(), training_words=3)

    assert segmenter.segment("Microtubules").segments == ("Micro", "tubule", "s")
    assert segmenter.segment("tumeurs").segments == ("tumeur", "s")
