"""The worked examples of Bernhard (2007)."""

from morphology.families.forest import Forest, Step
from morphology.families.paper import PaperMerges, learn_inputs
from morphology.progress import silent


def forest(words, prefixes="", signatures=()):
    words = sorted(words.split())
    paper = PaperMerges(words, prefixes.split(), set(signatures))
    return Forest(words, paper.merges, paper.prefixed.__contains__)


def groups(found):
    return {" ".join(family.words) for family in found}


def test_step_1_joins_a_word_to_the_one_that_it_includes():
    (family,) = forest("sub-océaniques océaniques intra-océaniques", "sub intra")

    assert family.radical == "océaniques"


def test_step_1_wants_three_letters_in_a_prefix_and_four_in_a_word():
    assert groups(forest("faire refaire vie survie sing missing", "re sur mis")) == {
        *("faire", "refaire", "vie", "survie"),
        "missing sing",
    }


def test_step_1_takes_a_run_of_prefixes():
    assert groups(forest("thérapie radio-chimiothérapie", "radio chimio")) == {"radio-chimiothérapie thérapie"}


def test_step_2_joins_similar_radicals_that_share_a_prefix():
    found = forest("océanique intra-océanique océaniques sub-océaniques intra-océaniques", "sub intra")

    assert [family.radical for family in found] == ["océanique"]
    assert found.merges("océanique")[-1].step is Step.SHARED_PREFIX
    assert len(groups(forest("océanique intra-océanique océaniques sub-océaniques", "sub intra"))) == 2


def test_step_2_makes_the_error_that_the_paper_reports():
    assert len(groups(forest("médiane paramédiane socio-médical paramédical médical", "para socio"))) == 1


def test_step_3_learns_signatures_from_the_families():
    taught = "andésite andésites andésitique trachyandésite trachy-andésites trachyandésitique"

    found = forest(f"{taught} basalte basaltique dacites dacitique volcan volcans île îles", "trachy")

    assert {"basalte basaltique", "dacites dacitique", "volcan volcans", "île", "îles"} < groups(found)


def test_step_3_wants_half_of_the_signatures_known():
    words, plurals = "climat climats climatique climatiques", [("", "s")]

    assert len(groups(forest(words, signatures=[*plurals, ("s", "ique")]))) == 2
    assert len(groups(forest(words, signatures=[*plurals, ("s", "ique"), ("", "iques")]))) == 1


def test_step_3_runs_to_a_fixed_point():
    found = forest("climat climats climatique volcan volcanique", signatures=[("", "s"), ("s", "ique")])

    assert groups(found) == {"climat climatique climats", "volcan volcanique"}


def test_figure_3_builds_the_family_of_satellite():
    early = "satellites microsatellites satellite sous-satellite microsatellite mini-satellite"
    signatures = [("e", "aire"), ("es", "aires")]

    found = forest(f"{early} satellitaire satellitaires", "micro sous mini", signatures)

    steps = [merge.step for merge in found.merges("satellite")]
    assert steps == [Step.PREFIX] * 4 + [Step.SHARED_PREFIX] + [Step.SIGNATURE] * 2


def test_the_segmenter_gives_the_prefixes_and_the_signatures():
    words = "calcification calcifications microcalcification microbe microbes microscope microtubule tubule tubules"

    prefixes, signatures = learn_inputs(sorted(words.split()), 3, silent)

    assert "micro" in prefixes
    assert ("", "s") in {tuple(sorted(signature)) for signature in signatures}
