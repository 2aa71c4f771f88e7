import json

import pytest

from tests.conftest import Cli

FILLER = "Il ne se passe rien de plus dans la ville ce soir."


def pages(site, year, count, word=None, times=1):
    for number in range(count):
        uses = [
            f"Le {word} numéro {number} de {year} est lent, pour la fois {time}." for time in range(times * bool(word))
        ]
        url, date = f"https://{site}/{year}/{word}-{number}", f"{year}-04-10" if year else ""
        yield {
            "url": url,
            "date": date,
            "text": " ".join([*uses, f"Page {word and len(word)} {number} de {year}.", FILLER]),
        }


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    cli = Cli(tmp_path_factory.mktemp("trends"))
    records = [
        *pages("old.example", 2019, 200),
        *pages("old.example", 2019, 20, "floutage"),
        *pages("old.example", 2020, 100),
        *pages("old.example", 2020, 15, "floutage"),
        *pages("old.example", 2020, 25, "requêtage"),
        *pages("old.example", 2020, 1, "géocodage", times=60),
        *pages("new.example", 2020, 30, "surlignage"),
        *pages("old.example", None, 30, "rangeage"),
    ]
    (cli.folder / "corpus.jsonl").write_text("".join(json.dumps(one) + "\n" for one in records))
    assert cli("harvest", "corpus.jsonl", "--jobs", 1).returncode == 0
    return cli


def test_a_word_rises_but_not_by_one_page_a_new_site_or_undated_text(corpus):
    assert len(corpus.rows("export", "candidates")) == 5

    assert [row["word"] for row in corpus.rows("trends", "--period", "2020")] == ["requêtage"]
    assert [row["word"] for row in corpus.rows("trends", "--period", "2020-04")] == ["requêtage"]
    assert "requêtage" in corpus("trends").stdout


def test_the_first_period_has_nothing_to_rise_from(corpus):
    assert corpus.rows("trends", "--period", "2019") == []


def test_a_series_is_per_million_words_of_each_period(corpus):
    (row,) = corpus.rows("trends", "Floutage", "--by", "month")
    first, second = row["series"]

    assert [(one["period"], one["occurrences"]) for one in row["series"]] == [("2019-04", 20), ("2020-04", 15)]
    assert 1e6 * 20 / first["per_million"] == pytest.approx(220 * 17 + 20 * 12, rel=0.01)
    assert second["per_million"] < first["per_million"]
    assert corpus("trends", "floutage", "--format", "csv").stdout.splitlines()[1].startswith("floutage,2019,20,")


@pytest.mark.parametrize(("period", "cause"), [("avril", "a year or a month"), ("1999", "from 2019-04 to 2020-04")])
def test_a_period_that_cannot_be_ranked_is_refused(corpus, period, cause):
    done = corpus("trends", "--period", period)

    assert (done.returncode, cause in done.stderr) == (2, True)
