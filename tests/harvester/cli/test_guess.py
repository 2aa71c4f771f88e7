def test_guessed_lines_feed_the_next_run(cli):
    assert cli("guess", "zornifiaient", "--format", "lefff", "--output", "new.mlex").returncode == 0

    (row,) = cli.rows("guess", "glopifions", "--lexicon", "new.mlex")

    assert (row["analyses"][0]["lemma"], row["analyses"][0]["pos"]) == ("glopifier", "verb")
    assert {"form": "glopifiait", "tag": "I3s"} in row["analyses"][0]["forms"]


def test_guesses_the_candidates_of_a_harvest(cli, tmp_path):
    (tmp_path / "page.txt").write_text("Nous avons parlé de la stagiairisation des emplois dans les entreprises.")
    assert cli("harvest", "page.txt", "--jobs", 1).returncode == 0

    result = cli("guess", "--db", "webaffix.db", "--format", "dela")

    assert result.stdout == "stagiairisation,.N:fs\nstagiairisations,stagiairisation.N:fp\n"


def test_a_plain_list_is_no_lexicon_to_learn_from(cli, tmp_path):
    (tmp_path / "words.txt").write_text("lavage\n")
    result = cli("guess", "zornage", "--lexicon", "words.txt")
    assert result.returncode == 2
    assert "not a plain word list" in result.stderr
