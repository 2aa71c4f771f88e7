import pickle

import pytest

from filters.context.signs import OBJECTIONS, first_objection
from filters.reason import Reason
from harvester.scan import cooccurrence, tokens
from harvester.scan import scanner as scanner_module
from tests.scanning import findings, page, read, scanner, words

ARTICLE = "<p>Le requêtage est lent.</p><p>Il faut requêter moins.</p>"
FILLER = "<p>Il se dit que la journée sera longue, et il a raison.</p>"


def fingerprints(*arguments):
    found = findings(*arguments)
    return [one.fingerprint for one in (*found.observations, *found.cooccurrences)]


def relatives(html):
    return [(one.relative, first_objection(one.against_relative)) for one in findings(html).cooccurrences]


def test_a_form_is_kept_in_lower_case_and_as_it_is_written():
    found = findings("<p>Les requêtages sont lents. Requêtage ou pas, il faut attendre.</p>")

    assert [(one.form, one.written) for one in found.observations] == [("requêtages",) * 2, ("requêtage", "Requêtage")]


def test_a_hyphenated_formation_is_one_word():
    assert words("<p>Il prône l’auto-requêtage et le covoiturage.</p>") == {"auto-requêtage"}


def test_every_objection_is_recorded_and_not_only_the_first():
    (found,) = findings("<p>This is the <code>REQUÊTAGE</code> of it.</p>").observations

    seen = {reason for reason, bit in OBJECTIONS.items() if found.signs & bit}
    assert seen == {Reason.CODE, Reason.CASE, Reason.FOREIGN_PASSAGE}


def test_the_facts_are_the_same_whatever_the_judging_options(tmp_path):
    (tmp_path / "known.txt").write_text("requêtage\n", encoding="utf-8")
    saved = page(f"{ARTICLE}<p>Voir le <code>grelinage</code>.</p>")

    other = scanner(filters="none", known=tmp_path / "known.txt", lexicon=tmp_path / "known.txt")

    assert other.scan(saved) == scanner().scan(saved)


def test_the_context_is_the_sentence():
    (found,) = findings("<p>Il pleut. Selon M. Roux, le requêtage est « lent ! » On attend.</p>").observations

    assert found.sentence == "Selon M. Roux, le requêtage est « lent ! »"
    assert found.sentence[found.start :].startswith(found.written)


def test_a_long_sentence_is_cut_between_words():
    filler = "et il se dit que la journée sera longue, " * 20
    (found,) = findings(f"<p>{filler}que le requêtage est lent, {filler}</p>").observations

    assert (found.sentence[0], found.sentence[-1], len(found.sentence) < 420) == ("…", "…", True)
    assert set(found.sentence.strip("…").split()) <= {*filler.split(), "le", "requêtage", "est", "lent,"}


def test_a_relative_is_kept_with_its_objection_and_again_without():
    html = "<p>Il faut requêter peu.</p><p>On y pense.</p><p>Le requêtage <code>requêter</code> est lent.</p>"

    assert relatives(html) == [("requêter", "code"), ("requêter", "")]


@pytest.mark.parametrize(
    ("html", "relative"),
    [
        ("Le requêtage est lent. Requêtez-les le soir.", "requêtez"),
        ("Le buvage est fini, et il boit encore.", "boit"),
        ("Le crèvement du pneu ne va pas le crever deux fois.", "crever"),
        ("Le requêtage sert à exécuter/requêter la base.", "requêter"),
    ],
)
def test_a_relative_may_differ_from_the_stem(html, relative):
    assert relatives(f"<p>{html}</p>") == [(relative, "")]


def test_a_relative_that_is_too_far_is_none():
    apart = FILLER * (2 * cooccurrence.REACH // len(FILLER))

    assert relatives(ARTICLE.replace("</p><p>", f"</p>{apart}<p>")) == []


def test_words_are_found_in_every_stretch_of_a_long_page():
    stretch = FILLER * (tokens.STRETCH // len(FILLER))

    found = findings("".join(f"{stretch}<p>Le requêtage {n} est lent.</p>" for n in range(4)))

    assert [one.sentence for one in found.observations] == [f"Le requêtage {n} est lent." for n in range(4)]


def test_fingerprints_stay_those_that_databases_hold():
    """Were they to change, a page that is read again would count twice."""
    assert fingerprints(ARTICLE) == [3091277313297622131, -4702553087008866905]
    assert findings(ARTICLE).digest == -7197185771932554206


def test_copies_of_a_sentence_share_their_fingerprints():
    assert fingerprints(f"<nav>Accueil</nav>{ARTICLE}<footer>2024</footer>") == fingerprints(ARTICLE)
    assert fingerprints("• le requêtage est  lent !\nIl faut « requêter » moins", "a.txt") == fingerprints(ARTICLE)


def test_a_number_makes_another_sentence_and_another_page():
    one, other = (findings(f"<p>Le requêtage prend {seconds} secondes.</p>") for seconds in (2, 3))

    assert one.observations[0].fingerprint != other.observations[0].fingerprint
    assert one.digest != other.digest


def test_a_word_twice_in_a_sentence_is_two_occurrences_and_a_sentence_twice_is_one():
    assert len(findings("<p>Le requêtage suit le requêtage.</p>" * 3).observations) == 2


def test_hundreds_of_rejected_occurrences_are_all_kept():
    result = read("".join(f"<p>Il habite à Grelinage {n}.</p>" for n in range(500)))

    assert len(result.findings.observations) == 500
    assert not any(amount for _, amount in result.dropped)


def test_what_is_past_the_limit_is_counted(cli):
    extra = 7
    sentences = (f"<p>Le requêtage {n} est lent.</p>" for n in range(scanner_module.MAX_OCCURRENCES + extra))
    (cli.folder / "a.html").write_text("".join(sentences), encoding="utf-8")

    harvested, status = cli("harvest", "a.html"), cli("status").stdout

    assert f"Dropped past a page's limit: {extra} occurrences." in harvested.stderr
    assert ["dropped:occurrences", str(extra)] in [line.split() for line in status.splitlines()]


@pytest.mark.parametrize(
    ("suffix", "word"), [("ing", "footballing"), ("isationnisme", "blogisationnisme"), ("é", "zoupé")]
)
def test_any_suffix_can_be_sought(suffix, word):
    found = scanner(suffix=suffix).scan(page(f"<p>Le requêtage et le {word} sont lents.</p>")).findings

    assert [one.form for one in found.observations] == [word]


def test_a_result_can_be_sent_between_processes():
    result = read(ARTICLE, links=True)

    assert pickle.loads(pickle.dumps(result)) == result
