import unicodedata
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wordfreq import top_n_list

from morphology.errors import InputError
from morphology.segmentation.paper import PaperSegmenter
from morphology.segmentation.plot import plot_word
from morphology.segmentation.segmenter import Segmenter
from morphology.segmentation.spelling import fold

RARE = "estrogène estrogènes estrogénique fraction fractions fractionnement fractionner"


def shown(segmenter, word):
    found = segmenter.segment(word)
    return " ".join([*found.prefixes, f"[{found.base}]", *found.suffixes])


@pytest.fixture(scope="module")
def french():
    return Segmenter([*top_n_list("fr", 30_000), *RARE.split()])


@pytest.mark.parametrize("expected", ["[accept] é e s", "ré [organis] ation", "[lent] ement", "[maison] s"])
def test_cuts_french_words(french, expected):
    assert shown(french, "".join(filter(str.isalpha, expected))) == expected


def test_an_accent_may_alternate_in_the_base(french):
    first, second = french.segment("estrogènes"), french.segment("estrogénique")

    assert first.base == second.base == "estrogèn"
    assert second.segments == ("estrogén", "ique")


def test_a_doubled_consonant_is_no_suffix(french):
    assert shown(french, "fractions") == "[fraction] s"
    assert shown(french, "fractionnement") == "[fraction] ement"
    assert french.segment("fractionnement").segments == ("fractionn", "ement")


def test_a_linking_vowel_is_a_segment():
    words = "lymphangite lymphangiosarcome ostéosarcome sarcome sarcomes hormone hormones hormonothérapie thérapie "
    segmenter = Segmenter((words + "thérapies radiothérapie").split())

    assert segmenter.segment("hormonothérapie").segments == ("hormon", "o", "thérapie")
    assert segmenter.segment("lymphangiosarcome").segments == ("lymphangi", "o", "sarcome")


def test_cuts_a_word_that_is_not_in_the_list(french):
    assert shown(french, "réacceptation") == "ré [accept] ation"
    assert shown(french, "zorglubaient") == "[zorglub] aient"


def test_gives_a_listed_word_with_the_same_base(french):
    assert french.relative("réacceptation").startswith("accept")
    assert [french.relative(word) for word in ("zorglubaient", "mp3")] == [None, None]


def test_learns_english_with_the_same_settings():
    english = Segmenter(top_n_list("en", 20_000))

    assert shown(english, "unexpected") == "un [expect] ed"
    assert shown(english, "stopping") == "[stop] ing"


def test_numbers_and_absurd_words_stay_whole():
    odd = ["mp3", "mp4", "1990", "1991", "a" * 5000, "a" * 5001, "pomme de terre", "pomme de terres"]
    segmenter = Segmenter(odd)

    assert [segmenter.segment(word).base for word in odd] == odd


@pytest.mark.parametrize("kind", [Segmenter, PaperSegmenter])
def test_refuses_an_empty_list(kind):
    with pytest.raises(InputError, match="empty"):
        kind([" "])


@pytest.mark.parametrize("kind", [Segmenter, PaperSegmenter])
@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(
    st.lists(
        st.lists(st.sampled_from([*"aéÉsİß-’#2\u0301", "re", "port", "able"]), min_size=1).map("".join), min_size=1
    )
)
def test_segments_spell_the_word(kind, words):
    segmenter = kind(words)

    for word in [*words, "reportables"]:
        found = segmenter.segment(word)
        assert all(found.segments)
        assert "".join(found.segments) == unicodedata.normalize("NFC", word)
        assert fold("".join([*found.prefixes, found.base, *found.suffixes])) == fold(found.word)


def test_the_plot_has_six_curves_and_keeps_text_as_text():
    words = ["r<b>&s", "r<b>&"]

    svg = ElementTree.fromstring(plot_word(Segmenter(words).segment("r<b>&s"), words))

    assert [len(curve.get("points").split()) for curve in svg.findall("{*}polyline")] == [7] * 6
    assert svg.find("{*}title").text == "r<b>& + s"
