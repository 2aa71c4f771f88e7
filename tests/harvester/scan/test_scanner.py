import pickle

import pytest

from harvester.scan import occurrences
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from morphology.profile import load_profile
from tests.scanning import findings, page, read, words

ARTICLE = "<p>Le requêtage est lent.</p><p>Il faut requêter moins.</p>"


def fingerprints(*arguments):
    found = findings(*arguments)
    return [one.fingerprint for one in (*found.occurrences, *found.evidence)]


def test_a_plural_and_a_capital_count_under_the_lemma():
    found = findings("<p>Les requêtages sont lents. Requêtage ou pas, il faut attendre.</p>")

    assert [(one.word, one.form, one.suffix) for one in found.occurrences] == [
        ("requêtage", "requêtages", "age"),
        ("requêtage", "Requêtage", "age"),
    ]
    assert [verdict.word for verdict in found.verdicts] == ["requêtage"]


def test_a_hyphenated_formation_is_one_word():
    assert words("<p>Il prône l’auto-requêtage et le covoiturage.</p>") == {"auto-requêtage"}


def test_the_context_is_the_sentence():
    (found,) = findings("<p>Il pleut. Selon M. Roux, le requêtage est « lent ! » On attend.</p>").occurrences

    assert found.context == "Selon M. Roux, le requêtage est « lent ! »"
    assert found.context[found.start :].startswith(found.form)


def test_a_long_sentence_is_cut_between_words():
    filler = "et il se dit que la journée sera longue, " * 20
    (found,) = findings(f"<p>{filler}que le requêtage est lent, {filler}</p>").occurrences

    assert (found.context[0], found.context[-1], len(found.context) < 420) == ("…", "…", True)
    assert set(found.context.strip("…").split()) <= {*filler.split(), "le", "requêtage", "est", "lent,"}


def test_evidence_is_the_nearest_form_that_passes_the_filters():
    html = "<p>On requête le soir.</p><p>Nous requêtons peu.</p><p>Le requêtage <code>requêter</code> est lent.</p>"

    (found,) = findings(html).evidence

    assert (found.base, found.base_form, found.base_context) == ("requêter", "requêtons", "Nous requêtons peu.")


def test_a_base_may_have_a_capital_and_an_enclitic():
    assert findings("<p>Le requêtage est lent. Requêtez-les le soir.</p>").evidence[0].base_form == "requêtez"


def test_a_rejected_occurrence_gets_no_evidence():
    assert findings("<p>Le <code>requêtage</code> est lent. Il faut requêter moins.</p>").evidence == ()


def test_fingerprints_stay_those_that_databases_hold():
    """Were they to change, a page that is read again would count twice."""
    assert fingerprints(ARTICLE) == [3091277313297622131, -4702553087008866905]
    assert findings(ARTICLE).digest == -7197185771932554206


def test_copies_of_a_sentence_share_their_fingerprints():
    assert fingerprints(f"<nav>Accueil</nav>{ARTICLE}<footer>2024</footer>") == fingerprints(ARTICLE)
    assert fingerprints("• le requêtage est  lent !\nIl faut « requêter » moins", "a.txt") == fingerprints(ARTICLE)


def test_a_number_makes_another_sentence_and_another_page():
    one, other = (findings(f"<p>Le requêtage prend {seconds} secondes.</p>") for seconds in (2, 3))

    assert one.occurrences[0].fingerprint != other.occurrences[0].fingerprint
    assert one.digest != other.digest


def test_a_word_twice_in_a_sentence_is_two_occurrences_and_a_sentence_twice_is_one():
    assert len(findings("<p>Le requêtage suit le requêtage.</p>" * 3).occurrences) == 2


async def test_a_footer_and_a_mirrored_article_count_once(harvest, tmp_path):
    for menu in ("Accueil", "Forum", "Archives"):
        (tmp_path / "pages" / menu).mkdir(parents=True)
        html = f"<nav>{menu}</nav>{ARTICLE}<footer>Merci pour le grelinage du jardin.</footer>"
        (tmp_path / "pages" / menu / "a.html").write_text(html, encoding="utf-8")

    found = await harvest(tmp_path / "pages")

    assert {row["word"]: (row["occurrences"], row["pages"], row["sites"]) for row in found.candidates} == {
        "requêtage": (1, 1, 1),
        "grelinage": (1, 1, 1),
    }
    assert len(found.evidence) == 1


def test_a_page_with_thousands_of_hits_gives_a_bounded_result():
    found = findings("".join(f"<p>Le requêtage {n} est lent, dit le Grelinage {n}.</p>" for n in range(5000)) + ARTICLE)

    assert len(found.occurrences) == occurrences.MAX_HITS_OF_A_WORD + occurrences.MAX_REJECTED_ALIKE
    assert len(found.evidence) == 1


@pytest.mark.parametrize(
    ("suffix", "word"), [("ing", "footballing"), ("isationnisme", "blogisationnisme"), ("é", "zoupé")]
)
def test_any_suffix_can_be_sought(suffix, word):
    scanner = Scanner(ScanSetup(load_profile("fr", suffixes=(suffix,))))

    found = scanner.read(page(f"<p>Le requêtage et le {word} sont lents.</p>")).findings

    assert [one.word for one in found.occurrences] == [word]


def test_a_reading_can_be_sent_between_processes():
    reading = read(ARTICLE, links=True)

    assert pickle.loads(pickle.dumps(reading)) == reading
