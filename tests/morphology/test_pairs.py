import pytest

from morphology.errors import InputError
from morphology.formation.pairs import read_pairs
from morphology.profile import Category, load_profile

PAIRS = [("requêter", "requêtage"), ("rugir", "rugissement")]
COUPLE = "<couple><verb><lemma>{}</lemma></verb><noun gender='masculine'><lemma>{}</lemma></noun></couple>"
XML = "<?xml version='1.0' encoding='ISO-8859-1'?><lexicon>" + "".join(COUPLE.format(*p) for p in PAIRS) + "</lexicon>"
MORPHYNET = (
    "requêter\trequêtage\tV\tN\tage\tsuffix\nrugir\trugissement\tV\tN\tment\tsuffix\n"
    "viral\tviralité\tJ\tN\tité\tsuffix\nfaire\trefaire\tV\tV\tre\tprefix\n"
)


@pytest.fixture
def read(tmp_path):
    def saved(content, **options):
        (tmp_path / "pairs").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_pairs(tmp_path / "pairs", load_profile(**options))

    return saved


@pytest.mark.parametrize(
    "content",
    [
        XML.encode("latin-1"),
        MORPHYNET,
        "requêter\trequêtage\tNcms\nrugir\trugissement\tNcms\n",
        "requêtage,requêter\nrugissement,rugir\n",
        "requêter requêtage\nrugir rugissement\n",
        "Mes couples;\r\nVerbe;Nom\r\n;\r\nRequêter ; requêtage\r\nrugir;rugissement\r\n".encode("utf-16"),
        "word,base,review\nrequêtage,requêter,accepted\nfromage,fromer,rejected\nrugissement,rugir,\n",
        "review,base,word\naccepted,requêter,requêtage\nrejected,fromer,fromage\npending,rugir,rugissement\n",
    ],
)
def test_every_format_gives_the_same_pairs(read, content):
    assert read(content) == PAIRS


def test_morphynet_rows_follow_the_categories(read):
    assert read(MORPHYNET, categories=(Category.ADJECTIVE, Category.NOUN)) == [("viral", "viralité")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no verb-noun pair"),
        ("requêtage\nrugissement\n", "no verb-noun pair"),
        (XML[:-5], "not readable XML"),
        ('<!DOCTYPE l [<!ENTITY a "aaaa">]><lexicon>&a;</lexicon>', "not readable XML"),
    ],
)
def test_refuses_a_file_without_pairs(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
