import pytest

from filters.context.signs import Cue
from filters.scoring.score import SUFFIXED
from filters.scoring.usage import Usage, usage_features
from filters.selection import select
from filters.word.assessment import Assessment
from harvester.judge.rating import Support, rate
from morphology.profile import load_profile

FRENCH = load_profile("fr")
REGULAR = {"known-base": 1.0, "productive": 1.0}


def rated(features=REGULAR, *supports, filters=(), kept=1, cues=None, rejected=None, sites=1):
    usage = Usage(kept, cues or {Cue.DETERMINER: 1}, rejected or {}, sites)
    used = usage_features("zappage", features, usage, FRENCH)
    return rate(Assessment(features=features), usage, used, supports, SUFFIXED, select(filters))


def support(base="zapper", likelihood=0.8, distance=50, zipf=3.5):
    return Support(base, likelihood, 1, distance, zipf)


def test_a_capital_supports_only_a_word_seen_in_lower_case():
    assert rated(cues={Cue.CAPITAL: 1}).reason == "case"
    assert rated(cues={Cue.CAPITAL: 1}, filters=["no-case"]).score > 0.5
    assert rated(kept=2, cues={Cue.CAPITAL: 1, Cue.DETERMINER: 1}).score > rated().score


@pytest.mark.parametrize("slip", [step / 10 for step in range(20)])
def test_sites_rank_a_word_but_never_decide_on_it(slip):
    one, many = (rated(REGULAR | {"slip": slip}, sites=sites).score for sites in (1, 50))

    assert many > one if one >= 0.5 else many == one


def test_a_name_shows_through_its_other_occurrences():
    rejected = {"case": 5, "code": 4}

    assert rated({"productive": 1.0}, rejected=rejected).score < 0.5
    assert rated(rejected=rejected).score == rated().score


def test_a_word_has_one_base():
    scores = rated(REGULAR, support(), support("zappir", 0.7)).pairs

    assert scores["zapper"] > 0.5 > scores["zappir"]


def test_a_nearer_base_makes_a_better_pair():
    near, far = (rated(REGULAR, support(distance=gap)).pairs["zapper"] for gap in (20, 20_000))

    assert near > far > 0.5


def test_a_base_that_any_page_has_proves_little():
    rare, common = (rated(REGULAR, support(distance=2000, zipf=zipf)).pairs["zapper"] for zipf in (3.5, 6.3))

    assert rare > 0.5 > common


def test_a_typo_beside_the_base_of_the_word_meant_is_no_pair():
    rating = rated(REGULAR | {"slip": 1.6}, support())

    assert rating.doubt == "typo"
    assert max(rating.score, rating.pairs["zapper"]) < 0.5


def test_the_rules_of_the_papers_keep_any_word_that_meets_its_base():
    rating = rated({"slip": 2.0}, support(distance=10**6), filters=["paper"])

    assert min(rating.score, rating.pairs["zapper"]) >= 0.5
