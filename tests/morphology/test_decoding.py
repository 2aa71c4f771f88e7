import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from morphology.decoding import decode

FRENCH = "Après le dépôt, le requêtage a déjà coûté très cher à l'équipe. Où ça ? Là, près de la forêt."
WINDOWS = "L’œuvre coûte 20 € — « voilà » tout…"


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-32", "utf-16-le", "utf-16-be", "utf-32-le", "cp1252", "mac-roman", "cp850"],
)
def test_reads_french_without_a_label(encoding):
    assert decode(FRENCH.encode(encoding)) == FRENCH


@pytest.mark.parametrize(
    "text",
    [
        "requêtage",
        "été",
        "à",
        "ça",
        "l’eau",
        "cœur",
        "É",
        "ÉTÉ",
        "20 €",
        "«\xa0café\xa0»",
        "naïveté",
        "½ litre",
        WINDOWS,
    ],
)
def test_short_windows_text_is_not_taken_for_another_code_page(text):
    assert decode(text.encode("cp1252")) == text


def test_tells_latin_9_by_its_ligature():
    assert decode("Un œuf, c'est 1 € la manœuvre.".encode("iso8859-15")) == "Un œuf, c'est 1 € la manœuvre."


@pytest.mark.parametrize(
    "label",
    ["ISO-8859-1", "latin1", "us-ascii", "utf-8", "utf-16", "x-martian", "base64", "unicode_escape", "cp037", "\0"],
)
def test_a_wrong_or_unknown_label_does_no_harm(label):
    assert decode(WINDOWS.encode("cp1252"), label) == WINDOWS
    assert decode(WINDOWS.encode(), label) == WINDOWS


def test_a_right_label_is_obeyed():
    assert decode("żółć".encode("iso8859-2"), '"ISO-8859-2"') == "żółć"


def test_accents_after_a_long_ascii_script():
    page = "<script>" + "var a = 1;" * 5000 + "</script>" + WINDOWS
    assert decode(page.encode("cp1252")) == page


def test_stray_bytes_do_not_spoil_a_utf8_page():
    assert decode(FRENCH.encode() + b" pr\xe9sentation " + FRENCH.encode()) == f"{FRENCH} présentation {FRENCH}"


def test_utf8_cut_in_the_middle_of_a_letter():
    assert decode("requêtage é".encode()[:-1]) == "requêtage "


def test_other_scripts_are_detected():
    text = "Морфология изучает строение слов и способы образования новых слов в языке. " * 3
    assert decode(text.encode("cp1251")) == text


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.sampled_from([b"", codecs.BOM_UTF8, codecs.BOM_UTF16_BE]), st.binary(max_size=60), st.text(max_size=8))
def test_any_bytes_give_text_that_can_be_stored(mark, data, label):
    text = decode(mark + data, label)
    assert text.encode().decode() == text
