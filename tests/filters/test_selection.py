import pytest

from filters.reason import MEANINGS, Reason
from filters.selection import PAPER, select
from morphology.errors import InputError


@pytest.mark.parametrize(
    ("words", "active"),
    [
        ([], set(Reason)),
        (["none"], set()),
        (["no-typo", "no-case"], set(Reason) - {Reason.TYPO, Reason.CASE}),
        (["paper", "typo"], PAPER | {Reason.TYPO}),
        (["no-code", "Paper"], PAPER - {Reason.CODE}),
    ],
)
def test_names_and_groups_choose_the_filters(words, active):
    assert select(words) == active


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(InputError, match=r"no filter is called 'typos'.*glued-words"):
        select(["no-typos"])


def test_every_reason_has_a_meaning():
    assert MEANINGS.keys() == set(Reason)
