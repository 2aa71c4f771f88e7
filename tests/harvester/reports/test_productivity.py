import pytest

from tests.conftest import EXAMPLES


def test_a_list_gives_the_measures_of_its_lemmas(cli):
    counts = {"lavage": 150, "lavages": 46, "image": 900, "grelinage": 1, "zornage": 1, "zornages": 1, "Rinçage": 1}
    (cli.folder / "list.tsv").write_text("".join(f"{word}\t{count}\n" for word, count in counts.items()))

    (row,) = cli.rows("productivity", "--input", "list.tsv", "--suffix", "age")

    assert [row[name] for name in ("affix", "tokens", "types", "hapaxes", "new_types")] == ["-age", 200, 4, 2, 2]
    assert row["p"] == pytest.approx(0.01)
    assert row["growth"] == [{"tokens": 100, "types": pytest.approx(2.75, abs=0.051)}, {"tokens": 200, "types": 4}]


def test_a_database_gives_the_affixes_that_were_sought_with_known_and_new_words(cli):
    cli("harvest", EXAMPLES, "--suffix", "age")
    new = cli.rows("export", "candidates", "--affix", "-age")

    (row,) = cli.rows("productivity")

    assert row["types"] > row["new_types"] == len(new) > 5
    assert "goes with --input" in cli("productivity", "--prefix", "anti").stderr
