"""The docs keep up with the commands."""

import re
import shlex
from pathlib import Path

import pytest
from typer.main import get_command

from harvester.cli.app import app
from harvester.settings.reference import reference

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
COMMANDS = get_command(app).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_has_an_example_in_its_help_and_in_the_docs(name):
    assert f"Example: webaffix {name}" in COMMANDS[name].help
    assert any(f"webaffix {name}" in text for text in PAGES.values())


def test_the_examples_use_options_that_exist():
    texts = [*PAGES.values(), *(command.help for command in COMMANDS.values())]
    examples = [one for text in texts for one in re.findall(rf"\bwebaffix ({'|'.join(COMMANDS)})\b([^`|#\n]*)", text)]

    assert len(examples) > 40
    for name, arguments in examples:
        known = {flag for option in COMMANDS[name].params for flag in (*option.opts, *option.secondary_opts)}
        assert set(re.findall(r"(?<= )--[a-z-]+", arguments)) <= known | {"--help"}, shlex.join([name, arguments])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        linked = (page.parent / target).resolve() if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings], target


def test_the_readme_lists_every_page():
    assert {page.name for page in PAGES if f"(docs/{page.name})" not in PAGES[ROOT / "README.md"]} == {"README.md"}


def test_the_page_of_options_is_up_to_date():
    assert PAGES[ROOT / "docs" / "options.md"] == reference()


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_shows_no_python_type(capsys, name):
    with pytest.raises(SystemExit):
        app([*filter(None, [name]), "--help"], prog_name="webaffix")

    shown = capsys.readouterr().out
    assert "--help" in shown
    assert re.findall(r"<[a-z][^ >]*>", shown) == []
