from dataclasses import replace

import pytest

from harvester.scan.rating import rate
from harvester.scan.setup import ScanSetup
from morphology.profile import load_profile
from storage.records import PairTally, Tally, Verdict

SETUP = ScanSetup(load_profile("fr"))
REGULAR = {"known-base": 1.0, "productive": 1.0}


def tally(features=REGULAR, **changes):
    verdict = Verdict("zappage", "", "", features, (("zapper", 0.8), ("zappir", 0.7)))
    return replace(Tally("zappage", "age", verdict, 1, 1, 1, {"determiner": 1}, {}, ()), **changes)


def pair(base="zapper", distance=50):
    return PairTally(base, pages=1, forms=1, distance=distance, cues={})


def test_a_word_without_a_kept_occurrence_takes_the_commonest_reason():
    rating = rate(tally(verdict=None, occurrences=0, rejected={"case": 1, "code": 3}), SETUP)

    assert (rating.score, rating.reason) == (0, "code")


def test_a_capital_supports_only_a_word_seen_in_lower_case():
    opening = tally(cues={"capital": 1})

    assert rate(opening, SETUP).reason == "case"
    assert rate(opening, replace(SETUP, filters=("no-case",))).score > 0.5
    assert rate(tally(occurrences=2, cues={"capital": 1, "determiner": 1}), SETUP).score > rate(tally(), SETUP).score


@pytest.mark.parametrize("slip", [step / 10 for step in range(20)])
def test_sites_rank_a_word_but_never_decide_on_it(slip):
    one, many = (rate(tally(REGULAR | {"slip": slip}, sites=sites), SETUP).score for sites in (1, 50))

    assert many > one if one >= 0.5 else many == one


def test_a_name_shows_through_its_other_occurrences():
    rejected = {"case": 5, "code": 4}

    assert rate(tally({"productive": 1.0}, rejected=rejected), SETUP).score < 0.5
    assert rate(tally(rejected=rejected), SETUP).score == rate(tally(), SETUP).score


def test_a_word_has_one_base():
    scores = rate(tally(pairs=(pair("zapper"), pair("zappir"))), SETUP).pairs

    assert scores["zapper"] > 0.5 > scores["zappir"]


def test_a_nearer_base_makes_a_better_pair():
    near, far = (rate(tally(pairs=(pair(distance=gap),)), SETUP).pairs["zapper"] for gap in (20, 20_000))

    assert near > far > 0.5


def test_a_typo_beside_the_base_of_the_word_meant_is_no_pair():
    rating = rate(tally(REGULAR | {"slip": 1.6}, pairs=(pair(),)), SETUP)

    assert rating.doubt == "typo"
    assert max(rating.score, rating.pairs["zapper"]) < 0.5


def test_the_rules_of_the_papers_keep_any_word_that_meets_its_base():
    rating = rate(tally({"slip": 2.0}, pairs=(pair(distance=10**6),)), replace(SETUP, filters=("paper",)))

    assert min(rating.score, rating.pairs["zapper"]) >= 0.5
