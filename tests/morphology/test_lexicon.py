from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from morphology.errors import InputError
from morphology.lexicon.formats import parse_tagged
from morphology.lexicon.lexicon import Entry, load_lexicon
from morphology.profile import Category, load_profile

FRENCH = load_profile("fr")
LEXICONS = {
    "dela": "cheval,.N+z1:ms\nchevaux,cheval.N:mp\nruer,.V:W\nrue,ruer.V:P1s:P3s\nrue,.N:fs\nLyon,.N+PR\n",
    "lefff": 'cheval\tnc\tcheval\tms\nchevaux\tnc\tcheval\tmp\nruer\tv\truer\tW\n"\tponctw\t"\t\nrue\tv\truer\tP13s\n'
    "rue\tnc\true\tfs\nLyon\tnp\tLyon\t\n",
    "multext": "cheval = Ncms\nchevaux cheval Ncmp\nruer = Vmn----\nrue ruer Vmip3s-\nrue = Ncfs\nLyon = Np-s\n",
    "unimorph": "cheval\tcheval\tN;SG\ncheval\tchevaux\tN;PL\n\nruer\truer\tV;NFIN\nruer\true\tV;IND;PRS;3;SG\n"
    "rue\true\tN;SG\nLyon\tLyon\tPROPN\n",
    "unimorph-csv": "cheval,cheval,N;SG\ncheval,chevaux,N;PL\nruer,ruer,V;NFIN\nruer,rue,V;IND;PRS;3;SG\n"
    "rue,rue,N;SG\nLyon,Lyon,PROPN\n",
    "spreadsheet": "form;pos;lemma;tag\r\ncheval;nc;cheval;ms\r\nchevaux;nc;cheval;mp\r\nruer;v;ruer;W\r\n"
    "rue;v;ruer;P3s\r\nrue;nc;rue;fs\r\nLyon;np;Lyon;\r\n",
}


@pytest.fixture
def saved(tmp_path):
    def save(content, name="lexicon", encoding="utf-8"):
        (tmp_path / name).write_bytes(content.encode(encoding))
        return tmp_path / name

    return save


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", LEXICONS)
def test_formats_are_recognised_by_their_content(saved, name, encoding):
    lexicon = load_lexicon(FRENCH, [saved(LEXICONS[name], encoding=encoding)])

    assert "chevaux" in lexicon
    assert "maison" not in lexicon
    assert lexicon.categories("rue") == {Category.NOUN, Category.VERB}
    assert lexicon.categories("Lyon") == {Category.OTHER}
    assert lexicon.lemmas(Category.NOUN) == ["cheval", "rue"]
    assert [entry.form for entry in lexicon.table("cheval", Category.NOUN)] == ["cheval", "chevaux"]
    assert sorted(lexicon.forms("ru")) == ["rue", "ruer"]
    assert lexicon.trigrams() == {"che": 2, "rue": 2}


def test_dela_escapes_and_compounds(saved):
    lexicon = load_lexicon(FRENCH, [saved("mi\\-temps,.N:fs:fp\netc\\.,.ADV\npomme de terre,.N:fs\n")], borrow=False)
    assert sorted(lexicon.forms()) == ["etc.", "mi-temps"]


def test_the_default_french_lexicon_knows_ligatures():
    lexicon = load_lexicon(FRENCH)
    assert "manœuvrons" in lexicon
    assert Entry("cœurs", "coeur", Category.NOUN, "mp") in lexicon.entries("cœurs")
    assert "stagiairisation" not in lexicon


def test_a_file_named_like_the_default_lexicon_does_not_replace_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dela").write_text("requêtage,.N:ms\n")

    assert "cheval" in load_lexicon(load_profile())


def test_the_english_lexicon_has_full_tables():
    lexicon = load_lexicon(FRENCH, ["lemminflect"])
    assert {entry.form for entry in lexicon.table("sing", Category.VERB)} == {
        "sing",
        "sings",
        "singing",
        "sang",
        "sung",
    }
    assert {entry.tag for entry in lexicon.entries("walked")} == {"V;PST", "V;V.PTCP;PST"}


def test_known_words_are_known_and_nothing_more(saved):
    base = saved(LEXICONS["dela"])
    lexicon = load_lexicon(FRENCH, [base], [saved("ruage,.N:ms\nrue,.N:fs\n", "known"), saved("", "empty")])
    assert sorted(lexicon.forms("ru")) == ["ruage", "rue", "ruer"]
    assert not lexicon.entries("ruage")
    assert lexicon.key != load_lexicon(FRENCH, [base]).key


def test_a_plain_list_borrows_the_morphology(saved):
    lexicon = load_lexicon(FRENCH, [saved("lavage\nrinçage\n")])
    assert "lavage" in lexicon
    assert "séchage" not in lexicon
    assert lexicon.categories("séchons") == {Category.VERB}


def test_a_plain_list_shares_what_was_learned_from_the_borrowed_lexicon(saved):
    assert load_lexicon(FRENCH, saved("cheval\n")).morphology_key == load_lexicon(FRENCH).morphology_key


def test_a_table_of_unknown_columns_is_not_taken_for_a_word_list(saved):
    rows = "Ncmp\tcheval\tchevaux\nVmip3s-\truer\true\n"
    with pytest.raises(InputError, match="not a lexicon"):
        load_lexicon(FRENCH, saved(rows))
    assert set(load_lexicon(FRENCH, saved("tag\tbase\tword\n" + rows)).forms()) == {"chevaux", "rue"}


def test_an_edited_file_is_compiled_again(saved):
    assert "ruage" in load_lexicon(FRENCH, [saved("ruage\n")])
    assert "ruage" not in load_lexicon(FRENCH, [saved("muage\n")])


def test_a_truncated_cache_is_rebuilt(saved, tmp_path, monkeypatch):
    monkeypatch.setenv("WEBAFFIX_CACHE", str(tmp_path / "cache"))
    load_lexicon(FRENCH, [saved(LEXICONS["dela"])])
    (index,) = (tmp_path / "cache").glob("*/index")
    index.write_bytes(index.read_bytes()[:100])
    assert load_lexicon(FRENCH, [saved(LEXICONS["dela"])]).entries("chevaux")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "has no word"),
        ("Ceci est une phrase et non un lexique\nEt en voici une autre du même genre\n", "is not a lexicon"),
        (LEXICONS["dela"] + "one\ntwo\nthree\n", "3 lines are not in the format of the others"),
    ],
)
def test_refuses_an_unusable_lexicon(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        load_lexicon(FRENCH, [saved(content)])


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.lists(st.sampled_from([*'a,.\\:;"\t ', "N", "nc", "Ncms"]), min_size=1).map("".join), max_size=4))
def test_any_lines_give_entries_with_a_form_and_a_lemma(lines):
    with suppress(InputError):
        assert all(form and lemma for form, lemma, _, _ in parse_tagged(lines, "lexicon") or ())
