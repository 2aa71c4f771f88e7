import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from morphology.errors import InputError
from morphology.lexicon.sheets import lines_of
from morphology.lexicon.wordlist import parse_word_list, read_word_list


@pytest.fixture
def read(tmp_path):
    def saved(content):
        (tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_word_list(tmp_path / "list")

    return saved


@pytest.mark.parametrize(
    "content",
    [
        "requêtage\t1200\ndéfilé\t1\n",
        "requêtage 1200\ndéfilé\n",
        "   1200 requêtage\n      1 défilé\n",
        "\ufeffMot;Fréquence\r\n\r\nrequêtage;1\u202f200\r\n;\r\ndéfilé;1\r\n",
        'sep=,\nMy list,\nword,count\n"requêtage","1,200"\n"défilé",1.0\n',
        "rank,word,count,year\n1,requêtage,1200,2002\n2,défilé,1,2009\n",
        "# a comment\rreque\u0302tage\t1000\rdéfilé \t\rrequê\xadtage\t200\r",
        "word\tcount\nrequêtage\t1200\ndéfilé\t1\n".encode("utf-16"),
        "requêtage;1200\ndéfilé;1\n".encode("cp1252"),
        "```\n\x1b[32mrequêtage\x1b[0m,1.200e3\n-,-\ndéfilé,1\nTotal,1201\n```\n",
        gzip.compress("requêtage\t1200\ndéfilé\n".encode(), mtime=0),
    ],
)
def test_a_list_as_people_save_it(read, content):
    assert read(content) == {"requêtage": 1200, "défilé": 1}


def test_a_heading_is_dropped_but_a_word_is_not(read):
    assert list(read("Mot\nrequêtage\n")) == ["requêtage"]
    assert list(read("mot\n")) == ["mot"]
    assert list(read("word,count\n")) == []
    assert list(read("forme\nformes\n")) == ["forme", "formes"]
    assert list(read("pomme de terre\nradis\n")) == ["pomme de terre", "radis"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04....", "save it as CSV"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\1", "not a text file"),
        (b"\x1f\x8b\x08cut", "cannot read"),
        (b"<html><p>mot</p>", "not a word list"),
        (b"a" * 300, "longer than 200"),
    ],
)
def test_refuses_what_is_no_list(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_names_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*absent"):
        read_word_list(tmp_path / "absent")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text('aé1. \t;,"\n#e', max_size=40))
def test_any_text_gives_trimmed_words_and_positive_counts(text):
    words = parse_word_list(lines_of(text), "list")
    assert all(word and word == word.strip() and count >= 1 for word, count in words.items())
