from pathlib import Path

from filters.reason import Reason
from filters.scoring.features import FEATURES
from filters.scoring.score import DERIVED, SUFFIXED, contributions_of, main_doubt

ALL = frozenset(Reason)
MANUAL = (Path(__file__).parents[2] / "docs" / "filters.md").read_text(encoding="utf-8")


def test_each_weight_has_a_feature_whose_meaning_agrees_with_its_sign():
    assert [name for name, weight in SUFFIXED.items() if (weight < 0) != bool(FEATURES[name].against)] == []
    assert [name for name, weight in DERIVED.items() if FEATURES[name].against and weight > 0] == []


def test_a_filter_that_is_off_takes_nothing_from_the_score():
    features = {"slip": 1.0, "glued": 1.0}

    assert contributions_of(features, SUFFIXED, ALL - {Reason.TYPO}).keys() == {"prior", "glued"}


def test_the_doubt_is_the_filter_that_took_most():
    assert main_doubt({"prior": 1.0, "slip": -1.0, "slip-alone": -1.0, "glued": -1.5}) == Reason.TYPO
    assert main_doubt({"prior": 1.0}) == Reason.UNSUPPORTED


def test_the_manual_names_each_filter_and_each_feature():
    assert [name for name in (*Reason, *SUFFIXED) if f"`{name}`" not in MANUAL] == []
