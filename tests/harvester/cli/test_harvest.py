import csv
import gzip
import io
import json
import os
import resource
import sqlite3
from contextlib import closing

import pytest

from tests.conftest import EXAMPLES

PAGE = "<p>Le requêtage de la base est lent. Il faut requêter moins souvent, dit le manuel.</p>"


@pytest.fixture
def page(tmp_path):
    path = tmp_path / "page.html"
    path.write_text(PAGE)
    return path


def test_the_examples_give_pairs_with_evidence_through_the_local_engine(cli):
    result = cli("harvest", "--engine", "local", EXAMPLES)
    cli("harvest", EXAMPLES, "--db", "direct.db")

    pairs = cli.rows("export", "pairs")
    assert result.returncode == 0
    assert len(pairs) >= 8
    assert all(f"{pair['word']} ← {pair['base']}" in result.stdout for pair in pairs)
    assert cli.rows("export", "evidence")[0]["word_context"] in result.stdout
    assert pairs == cli.rows("export", "pairs", "--db", "direct.db")


def test_exports_have_the_documented_fields(cli, page):
    page.write_text(PAGE + "<p>Appelez <code>autoformatage</code> dans le script.</p>")
    cli("harvest", page)
    fields = {
        "candidates": "word suffix score occurrences pages sites first_seen context url "
        "pos process affix base novelty forms last_seen dated",
        "pairs": "word base score pages review",
        "evidence": "word base base_form url word_context base_context fetched_at",
        "rejections": "word reason occurrences context",
        "words": "word count",
    }

    for table, names in fields.items():
        assert set(names.split()) <= set(cli.rows("export", table)[0])
        assert cli("export", table, "--format", "tsv").stdout.splitlines()[0].split("\t") == names.split()


def test_a_later_session_adds_to_the_first_and_counts_nothing_twice(cli, page, tmp_path):
    cli("harvest", page, "--session", "monday")
    first = cli.rows("export", "candidates")
    (tmp_path / "other.txt.gz").write_bytes(
        gzip.compress("La stagiairisation des postes inquiète le syndicat.".encode())
    )

    cli("harvest", page, "other.txt.gz")

    both = cli.rows("export", "candidates")
    assert {row["word"] for row in both} == {"requêtage", "stagiairisation"}
    assert first[0] in both
    assert cli.rows("export", "candidates", "--session", "monday") == first
    assert cli.rows("export", "candidates", "--suffix", "age") == first


def test_status_gives_the_funnel(cli, page):
    page.write_text(PAGE + "<p>Appelez <code>autoformatage</code> dans le script.</p>")
    cli("harvest", page)

    state = json.loads(cli("status", "--format", "json").stdout)

    assert [state["totals"][step] for step in ("pages", "words", "candidates", "pairs")] == [1, 2, 1, 1]
    assert [(row["reason"], row["suffix"], row["words"]) for row in state["rejections"]] == [("code", "age", 1)]
    assert "confirmed pairs" in cli("status").stdout


def test_min_score_moves_words_between_candidates_and_rejections(cli, page):
    cli("harvest", page)

    assert cli.rows("export", "candidates", "--min-score", 1) == []
    assert [row["word"] for row in cli.rows("export", "rejections", "--min-score", 1)] == ["requêtage"]


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_a_context_is_no_formula_in_a_spreadsheet(cli, page, format, delimiter):
    page.write_text("<p>= 2 fois le requêtage de la base est lent</p>")
    cli("harvest", page)

    (row,) = csv.DictReader(io.StringIO(cli("export", "candidates", "--format", format).stdout), delimiter=delimiter)

    assert row["context"].startswith("'= 2 fois")


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["harvest"], 2, "nothing to harvest"),
        (["harvest", "absent.html"], 2, "absent.html: no such file"),
        (["harvest", "ftp://example.org/a"], 2, "only http and https"),
        (["harvest", "page.html", "--lexicon", "absent.dic"], 2, "absent.dic"),
        (["harvest", "page.html", "--engine", "altavista"], 2, "unknown engine"),
        (["harvest", "page.html", "--lang", "xx"], 2, "no language profile"),
        (["harvest", "page.html", "--delay", "-1"], 2, "--delay"),
        (["harvest", "page.html", "--suffix", "a*e"], 2, "--suffix"),
        (["harvest", "page.html", "--db", "page.html"], 2, "not a webaffix database"),
        (["harvest", "page.html", "--db", "absent/a.db"], 2, "does not exist"),
        (["harvest", "--urls", "page.html"], 2, "no http or https URL"),
        (["export", "pairs"], 2, "no database"),
        (["export", "pairs", "--format", "dela"], 2, "export candidates"),
        (["resume"], 2, "no database"),
    ],
)
def test_a_mistake_gets_one_line_and_leaves_nothing(cli, page, arguments, code, cause):
    result = cli(*arguments)

    assert (result.returncode, result.stdout) == (code, "")
    assert len(result.stderr.splitlines()) == 1
    assert cause in result.stderr
    assert (os.listdir(cli.folder), page.read_text()) == (["page.html"], PAGE)  # noqa: PTH208


def test_an_export_never_overwrites_the_database(cli, page):
    cli("harvest", page)

    assert cli("export", "pairs", "--output", "webaffix.db").returncode == 2
    assert cli("export", "pairs", "--output", "pairs.csv", "--format", "csv").returncode == 0
    assert "requêtage,requêter" in (cli.folder / "pairs.csv").read_text()


def test_a_disk_that_fills_up_gives_a_clear_error_and_the_harvest_resumes(cli):
    cli("harvest", EXAMPLES, "--db", "reference.db")

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (330_000, 330_000))

    result = cli("harvest", EXAMPLES, preexec_fn=small_disk)

    assert result.returncode != 0
    assert "disk full" in result.stderr
    assert "Traceback" not in result.stderr
    with closing(sqlite3.connect(cli.folder / "webaffix.db")) as db:
        assert db.execute("PRAGMA integrity_check").fetchone() == ("ok",)
    assert cli("harvest", EXAMPLES).returncode == 0
    assert cli.rows("export", "pairs") == cli.rows("export", "pairs", "--db", "reference.db")


def test_options_come_from_the_command_line_then_variables_then_the_file(cli, page):
    page.write_text(PAGE + "<p>La stagiairisation des postes inquiète le syndicat.</p>")
    (cli.folder / "harvest.toml").write_text('sources = ["page.html"]\nsuffix = "erie"\ndb = "file.db"\n')
    variables = os.environ | {"WEBAFFIX_SUFFIX": "tion"}

    cli("harvest", "--config", "harvest.toml", env=variables)
    cli("harvest", "--config", "harvest.toml", "--suffix", "age", "--db", "typed.db", env=variables)

    assert [row["word"] for row in cli.rows("export", "candidates", "--db", "file.db")] == ["stagiairisation"]
    assert [row["word"] for row in cli.rows("export", "candidates", "--db", "typed.db")] == ["requêtage"]


def test_too_many_affixes_or_lines_of_a_lexicon_are_refused_with_the_limit(cli, page):
    (cli.folder / "letters.txt").write_bytes(b"a\n" * 20_000_001)

    assert "limit of 20,000,000 lines" in cli("harvest", page, "--lexicon", "letters.txt").stderr
    assert "limit of 5,000" in cli("harvest", page, "--suffix", ",".join(["age"] * 5001)).stderr
