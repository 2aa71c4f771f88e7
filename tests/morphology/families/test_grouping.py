import pytest
from wordfreq import top_n_list

from morphology.families.grouping import find_families
from morphology.families.tree import draw_tree

TEN = "chanter chanteur chantons laver lavage charger recharger Table tables interdire international"


@pytest.fixture(scope="module")
def french():
    return find_families(top_n_list("fr", 30_000))


@pytest.mark.parametrize("words", ["acheter achète acheteurs", "appeler appelle", "organiser réorganisation"])
def test_joins_related_words(french, words):
    assert len({french.family(word) for word in words.split()}) == 1


@pytest.mark.parametrize("words", ["médiane médical", "chanter chanvre", "port sport", "table tabac"])
def test_a_rare_signature_or_prefix_joins_nothing(french, words):
    assert all(word in french for word in words.split())
    assert len({french.family(word) for word in words.split()}) == 2


def test_a_short_list_gives_sensible_families():
    assert [(family.radical, len(family.words)) for family in find_families(TEN.split())] == [
        ("Table", 2),
        ("chanter", 3),
        ("charger", 2),
        ("interdire", 1),
        ("international", 1),
        ("laver", 2),
    ]


def test_prefixed_words_can_stay_apart():
    assert find_families(TEN.split(), prefixes=False).family("recharger").words == ("recharger",)


@pytest.mark.parametrize("method", ["default", "paper"])
def test_a_confirmed_pair_joins_two_families_even_if_its_base_is_not_listed(method):
    found = find_families(["lecture", "table"], [("lire", "lecture")], method=method)

    assert found.family("lecture").words == ("lecture", "lire")
    assert draw_tree(found, "lecture") == ["[confirmed pair lecture ← lire]", "├─ lire", "└─ lecture"]


def test_the_tree_names_each_merge():
    lines = draw_tree(find_families(["charger", "Charger", "chargeur", "recharger"]), "chargeur")

    assert [line.rstrip("0123456789.] ") for line in lines] == [
        "[prefix re",
        "├─ [signature (r, ur)",
        "│  ├─ [same letters",
        "│  │  ├─ charger",
        "│  │  └─ Charger",
        "│  └─ chargeur",
        "└─ recharger",
    ]


def test_progress_goes_to_the_callback():
    calls = []

    find_families(TEN.split(), progress=lambda *call: calls.append(call))

    assert len({step for step, _, _ in calls}) > 1
    assert all(done < total for _, done, total in calls)


def test_a_word_of_another_language_stays_out_of_the_family():
    found = find_families([*top_n_list("fr", 30_000), "locally", "locality"])

    assert "localement" in found.family("local").words
    assert "locally" not in found.family("local").words
