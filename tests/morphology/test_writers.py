import pytest

from morphology.formation.derivation import Lexeme
from morphology.formation.pairs import read_pairs
from morphology.guesser.guesser import Guesser
from morphology.lexicon.lexicon import load_lexicon
from morphology.lexicon.tags import to_letters, to_unimorph
from morphology.lexicon.writers import candidate_lines, entry_lines, morphynet_line, verbaction_lines
from morphology.profile import Category, load_profile

FRENCH = load_profile("fr")
PAIRS = [("zorner", "zornage"), ("co-zornifier", "co-zornification")]


@pytest.fixture
def saved(tmp_path):
    def save(lines):
        (tmp_path / "export").write_text("".join(lines), encoding="utf-8")
        return tmp_path / "export"

    return save


@pytest.mark.parametrize("format", ["dela", "lefff", "unimorph"])
def test_tables_read_back(saved, format):
    guesser = Guesser(load_lexicon(FRENCH), FRENCH)
    analyses = [guesser.guess(form)[0] for form in ("zornifiaient", "co-zornages", "zornativement", "zornables")]

    lexicon = load_lexicon(FRENCH, [saved(entry_lines(analyses, format))], borrow=False)

    for analysis in analyses:
        read = {(entry.form, *to_letters(entry.tag)) for entry in lexicon.table(analysis.lemma, analysis.category)}
        assert read == {(entry.form, entry.tag) for entry in analysis.table}


def test_candidates_as_dela_lines():
    lines = candidate_lines([("co-zornage", Category.NOUN)], "dela", load_lexicon(FRENCH), FRENCH)
    assert list(lines) == ["co\\-zornage,.N:ms\n", "co\\-zornages,co\\-zornage.N:mp\n"]


def test_verbaction_reads_back_and_has_genders(saved):
    path = saved(verbaction_lines(PAIRS, load_lexicon(FRENCH), FRENCH))
    assert read_pairs(path, FRENCH) == PAIRS
    assert path.read_text().index("<tag>Ncms</tag>") < path.read_text().index('<noun gender="feminine"')


def test_morphynet_reads_back(saved):
    path = saved(
        morphynet_line(Lexeme(base, Category.VERB), Lexeme(word, Category.NOUN), "-age") for base, word in PAIRS
    )
    assert read_pairs(path, FRENCH) == PAIRS
    assert path.read_text().startswith("zorner\tzornage\tV\tN\tage\tsuffix\n")


@pytest.mark.parametrize(
    ("tag", "letters", "unimorph"),
    [
        ("PS3p", ["P3p", "S3p"], ["V;IND;PRS;3;PL", "V;SBJV;PRS;3;PL"]),
        ("Vmii2s-", ["I2s"], ["V;IND;PST;IPFV;2;SG"]),
        ("Vmps-pf", ["Kfp"], ["V;V.PTCP;PST;FEM;PL"]),
        ("Vmn----", ["W"], ["V;NFIN"]),
        ("V;PRS;3;SG", ["P3s"], ["V;PRS;3;SG"]),
        ("V.CVB;PRS", ["G"], ["V.CVB;PRS"]),
        ("?", [""], ["V"]),
    ],
)
def test_tags_are_translated(tag, letters, unimorph):
    assert to_letters(tag) == letters
    assert to_unimorph(tag, Category.VERB) == unimorph
