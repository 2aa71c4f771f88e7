import re
from pathlib import Path

import pytest

import morphology


def test_every_public_name_resolves():
    assert [getattr(morphology, name).__name__ for name in morphology.__all__] == morphology.__all__


def test_other_names_do_not():
    with pytest.raises(AttributeError):
        morphology.Volume  # noqa: B018


def test_the_documented_example_prints_what_it_says(capsys):
    page = (Path(__file__).parents[2] / "docs" / "morphology.md").read_text(encoding="utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)

    exec(code, {})

    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)", code, re.MULTILINE)
