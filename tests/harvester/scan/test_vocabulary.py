from itertools import product

from tests.scanning import findings


def vocabulary(html):
    found = findings(html).vocabulary

    return found.words.split() if found else []


def test_distinct_words_in_lower_case():
    html = "<p>Le chat et <b>l’</b>arc-en-ciel, le cœur du <i>ch</i>at de Paul, son iPad.</p>"

    assert vocabulary(html) == ["chat", "et", "arc-en-ciel", "le", "cœur", "du", "de", "son"]


def test_code_and_addresses_are_left_out():
    html = "<p>voir <code>une liste</code>, www.site.fr/page, mp3, nom_complet et une fin.</p>"

    assert vocabulary(html) == ["voir", "une", "et", "fin"]


def test_long_words_that_differ_by_one_letter():
    word = "anticonstitutionnellement"
    variants = [f"{word[:place]}z{word[place + 1 :]}" for place in range(len(word))]

    assert vocabulary(" ".join(["<p>", word, *variants, word, *variants])) == [word, *variants]


def test_words_that_differ_by_a_rare_letter():
    assert vocabulary("<p>un wóz, un wóź et une hız, une h1z</p>") == ["un", "wóz", "wóź", "et", "une", "hız"]


def test_a_word_list_is_not_prose():
    assert vocabulary("<p>le la les " + " ".join(map("".join, product("bcdfg", "aeiou", "lmnrs", "aeiou")))) == []


def test_a_page_in_another_language_is_not_prose():
    assert vocabulary("<p>the cat sleeps in the garden all day</p>" * 40) == []
