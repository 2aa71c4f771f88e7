from pathlib import Path

import pytest

from harvester.settings.config import load_config
from morphology.errors import InputError

FILE = """
# Les blogs que l'équipe suit
port = 9000
delay = 2
suffix = "age,tion"

[[sessions]]
name = "actualités"
sources = ["https://blog.example/feed", "pages"]
every = "6h"
max-pages = 50
delay = 5
"""


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, encoding="utf-8", **options):
        (tmp_path / "webaffix.toml").write_bytes(text.encode(encoding))
        return load_config(tmp_path / "webaffix.toml", options)

    return write_and_load


def test_a_session_inherits_the_top_of_the_file_and_its_folder(load, tmp_path):
    ((settings, timing),) = load(FILE).schedule()

    assert (settings.session, timing.every) == ("actualités", 6 * 3600)
    assert (settings.suffix, settings.delay, settings.max_pages) == (("age", "tion"), 5, 50)
    assert settings.sources == ("https://blog.example/feed", str(tmp_path / "pages"))


def test_options_win_over_variables_and_variables_over_the_file(load, monkeypatch):
    for name, value in {"PORT": "9001", "DELAY": "0.5", "SUFFIX": "ade,erie", "CONTACT": "", "CACHE": "any"}.items():
        monkeypatch.setenv(f"WEBAFFIX_{name}", value)

    ((settings, _),) = load(FILE).schedule()

    assert (load(FILE).port, load(FILE, port=9002).port) == (9001, 9002)
    assert (settings.delay, settings.suffix, settings.contact) == (0.5, ("ade", "erie"), None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(load, caplog, encoding, newline):
    assert load(FILE.replace("\n", newline).replace(" =", "\u00a0="), encoding) == load(FILE)
    assert ("guessed" in caplog.text) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("prot = 1", "prot: unknown option"),
        ("port = 70000", "port: "),
        ("port = ", "not valid TOML"),
        ("a = " + "[" * 5000, "not valid TOML"),
        ("port = " + "9" * 5000, "not valid TOML"),
        ("files = '~no-such-user/pages'", "files: "),
        ('db = "a\\u0000b"', "db: "),
        ("[sessions]\nname = 'a'", r"\[\[sessions\]\]"),
        ("[[sessions]]\nsources = 'a'", "sessions.0.name: "),
        ("[[sessions]]\nname = 'a'", "nothing to harvest"),
        (FILE.replace("6h", "daily"), "sessions.0.every: .* unit"),
        (FILE + "[[sessions]]\nname = 'actualités'\nengine = 'local'", "two are named"),
        ("session = 'actualités'\nengine = 'local'" + FILE, "two are named"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_names_the_file_and_the_key(load, text, named):
    with pytest.raises(InputError, match=f"webaffix.toml: .*{named}"):
        load(text)


def test_an_error_names_the_variable_or_the_option(monkeypatch):
    with pytest.raises(InputError, match=r"^--log-format: "):
        load_config(None, {"log_format": "xml"})
    monkeypatch.setenv("WEBAFFIX_MAX_PAGES", "many")
    with pytest.raises(InputError, match=r"^variable WEBAFFIX_MAX_PAGES: "):
        load_config(None, {})


def test_the_example_harvests_the_example_pages():
    examples = Path(__file__).parents[3] / "examples"

    ((settings, _),) = load_config(examples / "webaffix.toml", {}).schedule()

    assert settings.sources == (str(examples / "pages"), str(examples / "breves.csv"))
