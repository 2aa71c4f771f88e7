import unicodedata

import pytest

from filters.context.signs import ANY_OBJECTION
from tests.scanning import findings, text, words


@pytest.mark.parametrize(
    "written",
    [
        *("requê&shy;tage", "requê\xadtage", "re\u200bquê\u2060ta\ufeffge", "requê\u200etage"),
        *("requ&ecirc;tage", "requ&#234;tage", "requ&#xEA;tage", "requ&amp;ecirc;tage", "requ&amp;amp;#234;tage"),
        *(unicodedata.normalize("NFD", "requêtage"), "reque&#770;tage"),
        *("requÃªtage", "requÃƒÂªtage", "requ&Atilde;&ordf;tage"),
        *("requê-\ntage", "requê-\r\n   tage", "requê-<br>tage", "requê\xad\ntage", "requê&shy;<br>\ntage"),
    ],
)
def test_a_word_is_found_whole(written):
    (found,) = findings(f"<p>Le {written} est <code>lent</code>.</p>").observations

    assert (found.form, found.signs & ANY_OBJECTION, found.sentence) == ("requêtage", 0, "Le requêtage est lent.")


@pytest.mark.parametrize(
    "written",
    [
        *("l'horodatage", "l’horodatage", "l&rsquo;horodatage", "l&#146;horodatage", "l\x92horodatage"),
        *("lʼhorodatage", "lâ€™horodatage", "«\xa0horodatage\xa0»", "«\u202fhorodatage\u202f»", "(horodatage)"),
        *("cet horodatage-là", "les horodatages", "un—horodatage…", "😀horodatage😀"),
    ],
)
def test_a_word_is_found_beside_punctuation(written):
    assert words(f"<p>Il faut revoir {written} avant ce soir.</p>") == {"horodatage"}


@pytest.mark.parametrize(
    "broken",
    ["prÃ©sentation", "pr\ufffdsentation", "prï¿½sentation", "pr?sentation", "d%C3%A9faillance", "d=C3=A9faillance"],
)
def test_a_broken_accent_leaves_no_fragment(broken):
    assert words(f"<p>Il faut revoir cette {broken} avant ce soir.</p>") == set()


@pytest.mark.parametrize(
    "known", ["désoeuvrement", "désœuvrement", "entrainement", "modiﬁcation", "déﬂation", "ÉVALUATION"]
)
async def test_another_spelling_of_a_known_word_is_not_new(harvest, tmp_path, known):
    (tmp_path / "a.html").write_text(f"<p>Il faut revoir cet {known} avant ce soir.</p>", encoding="utf-8")

    assert (await harvest(tmp_path / "a.html")).words == set()


@pytest.mark.parametrize("sound", ["Âge : 20 €", "« CAFÉ» à SÃO PAULO", "AT&T, R&D; a&b", "pré- et post-natal"])
def test_sound_text_is_left_alone(sound):
    assert text(f"<p>{sound}</p>") == sound


@pytest.mark.parametrize(
    ("cut", "expected"),
    [
        ("un arc-\nen-ciel", "un arc-en-ciel"),
        ("un arc-en-\nciel", "un arc-en-ciel"),
        ("une grand-\nmère", "une grand-mère"),
        ("une pré-\nsentation", "une présentation"),
        ("à Saint-\nMalo", "à Saint- Malo"),
        ("<p>un requê-</p><p>tage</p>", "un requê-\ntage"),
    ],
)
def test_a_hyphen_at_the_end_of_a_line(cut, expected):
    assert text(f"<p>{cut}</p>") == expected
