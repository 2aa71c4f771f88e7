import pytest

import morphology


def test_every_public_name_resolves():
    assert [getattr(morphology, name).__name__ for name in morphology.__all__] == morphology.__all__


def test_other_names_do_not():
    with pytest.raises(AttributeError):
        morphology.Volume  # noqa: B018
