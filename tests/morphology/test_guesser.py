from itertools import product

import pytest

from morphology.errors import InputError
from morphology.guesser.guesser import Guesser
from morphology.guesser.paper import PaperGuesser
from morphology.lexicon.lexicon import load_lexicon
from morphology.profile import Category, load_profile

FRENCH = load_profile("fr")
# The words of the paper's figures 1 and 2.
MULTEXT = """
abaisser abaisser Vmn----
abaisse abaisser Vmip3s-
abaissons abaisser Vmip1p-
brioche brioche Ncfs--
brioches brioche Ncfp--
rendre rendre Vmn----
rends rendre Vmip1s-
rends rendre Vmip2s-
rend rendre Vmip3s-
rendons rendre Vmip1p-
statisticien statisticien Ncms--
statisticienne statisticien Ncfs--
statisticiennes statisticien Ncfp--
"""


@pytest.fixture
def small(tmp_path):
    (tmp_path / "lexicon").write_text(MULTEXT)
    return load_lexicon(FRENCH, [tmp_path / "lexicon"], borrow=False)


@pytest.fixture(scope="module")
def dela():
    return load_lexicon(FRENCH)


@pytest.mark.parametrize("method", ["paper", "default"])
@pytest.mark.parametrize(
    ("form", "model", "forms"),
    [
        ("graissons", "abaisser", {"graisser", "graisse", "graissons"}),
        ("pioches", "brioche", {"pioche", "pioches"}),
        ("vendons", "rendre", {"vendre", "vends", "vend", "vendons"}),
        ("opticiennes", "statisticien", {"opticien", "opticienne", "opticiennes"}),
    ],
)
def test_the_papers_examples(small, method, form, model, forms):
    best = Guesser(small, FRENCH, method=method).guess(form)[0]
    assert best.model == model
    assert {entry.form for entry in best.table} == forms


def test_the_paper_weighs_telling_lengths_more(small):
    weights = PaperGuesser(small).weights
    assert sum(weights) == pytest.approx(1)
    assert 0 < weights[0] < weights[4]


def test_the_paper_drops_incoherent_paradigms(small):
    """Six entries end in -s; *bus* can only be the plural of *bu* or a person of *bure*."""
    analyses = Guesser(small, FRENCH, method="paper").guess("bus", 0)
    assert {found.lemma for found in analyses} == {"bu", "bure"}
    assert analyses[0].score == pytest.approx(PaperGuesser(small).weights[0] / 6)


def test_a_known_word_behind_a_prefix_lends_its_irregular_table(dela):
    best = Guesser(dela, FRENCH).guess("auto-résolvons")[0]
    assert best.lemma == "auto-résoudre"
    assert "auto-résolu" in {entry.form for entry in best.table}


def test_the_corpus_settles_an_ambiguous_form(dela):
    def best(*corpus):
        return Guesser(dela, FRENCH, corpus=set(corpus)).guess("zornons")[0].lemma

    assert best("zornons", "zornon") == "zornon"
    assert best("zornons", "zorner", "zornait") == "zorner"


def test_a_higher_threshold_keeps_a_subset(dela):
    guesser = Guesser(dela, FRENCH)
    everything = guesser.guess("zornantes", 0)
    assert guesser.guess("zornantes") == [found for found in everything if found.score >= 0.3] != everything


def test_a_harvested_noun_gets_its_gender(dela):
    (best,) = Guesser(dela, FRENCH).guess_lemma("stagiairisation", Category.NOUN)
    assert [(entry.form, entry.tag) for entry in best.table] == [("stagiairisation", "fs"), ("stagiairisations", "fp")]


def test_a_lemma_that_looks_like_a_form_still_gets_a_table(small):
    (best,) = Guesser(small, FRENCH).guess_lemma("zornons", Category.NOUN, 0)[:1]
    assert (best.lemma, best.category) == ("zornons", Category.NOUN)


@pytest.mark.parametrize(("form", "category"), [("caillouteusement", Category.ADVERB), ("rempochement", Category.NOUN)])
def test_the_word_before_the_suffix_tells_the_category(dela, form, category):
    assert Guesser(dela, FRENCH).guess(form)[0].category is category


def test_a_lemma_listed_in_one_category_is_proposed_in_the_other(tmp_path):
    lines = [
        f"{stem}{ending}\t{category}\t{stem}\t{tag}\n"
        for stem, categories in [("rival", "nc adj"), ("local", "nc adj"), ("féodal", "adj")]
        for category in categories.split()
        for ending, tag in [("", "ms"), ("e", "fs"), ("es", "fp")]
    ]
    lines += [
        f"{noun}{s}\tnc\t{noun}\tf{tag}\n" for noun in ("pédale", "sandale") for s, tag in [("", "s"), ("s", "p")]
    ]
    lines += [f"{word}\tadv\t{word}\t\n" for word in map("".join, product("bcdfg", repeat=5))]
    (tmp_path / "lexicon").write_text("".join(lines), encoding="utf-8")

    best = Guesser(load_lexicon(FRENCH, tmp_path / "lexicon", borrow=False), FRENCH).guess("féodales")[0]

    assert (best.lemma, best.category, best.known) == ("féodal", Category.NOUN, False)


def test_a_number_has_no_analysis(small):
    assert Guesser(small, FRENCH).guess("2002", 0) == []


def test_a_listed_entry_is_marked(dela):
    best = Guesser(dela, FRENCH).guess("chanteraient")[0]
    assert (best.lemma, best.known) == ("chanter", True)


def test_needs_tags(tmp_path):
    (tmp_path / "words").write_text("lavage\nlaver\n")
    with pytest.raises(InputError, match="no tagged noun"):
        Guesser(load_lexicon(FRENCH, [tmp_path / "words"], borrow=False), FRENCH)
