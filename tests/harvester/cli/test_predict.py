def test_reads_words_from_arguments_and_standard_input(cli):
    result = cli("predict", "requêtage", "--input", "-", "--format", "csv", input="icônification\t3\n42x\n")
    lines = [line.split(",")[:2] for line in result.stdout.splitlines()]
    assert lines == [["word", "base"], ["requêtage", "requêter"], ["icônification", "icônifier"], ["42x", ""]]


def test_json_gives_each_base_with_its_forms(cli):
    (row,) = cli.rows("predict", "rangeage")
    assert row["bases"][0]["lemma"] == "ranger"
    assert "rangeons" in row["bases"][0]["forms"]


def test_an_empty_list_is_refused(cli):
    result = cli("predict", "--input", "-", input="\n")
    assert (result.returncode, result.stderr) == (2, "error: the word list - is empty\n")
