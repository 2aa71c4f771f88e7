import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filters.reason import Reason
from morphology.profile import Category

REJECTED = {
    "variant": ["entrainement", "ruissèlement", "élaguage", "infor-mation"],
    "misspelling": ["présentàtion", "arrossage", "developpement", "lasituation"],
    "fragment": ["rtion"],
    "compound": ["fichier-de-configuration", "background-image", "cuisine-installation"],
    "typo": ["infromation", "gouvenement", "boulengerie", "apprenticage", "adminstration", "urgance"],
    "glued-words": ["monpetitnuage", "nouvelleinstallation"],
    "foreign-word": ["shortage", "allowance", "improvement"],
    "unsupported": ["xkzwance"],
    "wrong-category": ["cauchemardesquement", "ultra-rapidement", "hyperrapidement"],
}
COINAGES = [
    *("rangeage", "crèvement", "mangeage", "parlage", "tuage", "oubliage", "finissement"),
    *("stagiairisation", "origamisation", "tiktokisation", "mochification"),
    *("ghostage", "forkage", "chouinerie", "surinterprétation", "redéménagement", "gentrification"),
    *("auto-hébergement", "anti-rangeage", "italo-américanisation"),
]


@pytest.mark.parametrize(("reason", "word"), [(reason, word) for reason, words in REJECTED.items() for word in words])
def test_rejects_a_word_by_name(french, judge, reason, word):
    assert french.word(word) == reason
    assert judge(f"no-{reason}").word(word) != reason


@pytest.mark.parametrize("word", COINAGES)
def test_keeps_a_coinage(french, word):
    assert french.word(word) == ""


def test_no_filter_keeps_everything(judge):
    lenient = judge("none")

    assert {lenient.word(word) for words in REJECTED.values() for word in words} == {""}


def test_the_rules_of_the_papers_let_most_typos_through(judge):
    paper = judge("paper")

    assert (paper.word("arrossage"), paper.word("infromation")) == ("misspelling", "")


@pytest.mark.parametrize(
    ("word", "detail"),
    [
        ("crèvement", "crever + -ement"),
        ("surinterprétation", "sur- + interprétation"),
        ("stagiairisation", "stagiaire + -isation"),
        ("infromation", "a slip from information (swapped letters)"),
        ("gouvenement", "a slip from gouvernement (a missing letter)"),
        ("boulengerie", "a slip from boulangerie (the same sound)"),
        ("boulanherie", "a slip from boulangerie (a neighbouring key)"),
        ("admistration", "a slip from administration (a missing syllable)"),
        ("auto-hebergement", "a misspelling of hébergement"),
    ],
)
def test_says_how_it_reads_a_word(french, word, detail):
    assert detail in french.assess(word).detail


def test_a_stem_cut_short_is_no_base(french):
    assert "known-base" not in french.assess("déménation").features


def test_english(judge):
    english = judge(lang="en")
    words = (
        "unmounting",
        "dockerization",
        "preconfiguring",
        "re-importing",
        "podcasting",
        "managment",
        "time-consuming",
    )

    assert [english.word(word) for word in words] == ["", "", "", "", "established", "typo", "compound"]


def test_nouns_from_adjectives(judge):
    nouns = judge(suffixes=("ité",), categories=(Category.ADJECTIVE, Category.NOUN))

    assert [nouns.word(word) for word in ("configurabilité", "qulaité")] == ["", "typo"]


def test_adverbs_are_kept_when_they_are_wanted(judge):
    adverbs = judge(suffixes=("ment",), categories=(Category.ADJECTIVE, Category.ADVERB))
    words = ("cauchemardesquement", "ultra-rapidement", "post-confinement", "rapidment")

    assert [adverbs.word(word) for word in words] == ["", "", "wrong-category", "typo"]


def test_a_plain_word_list_as_the_lexicon(judge, tmp_path):
    path = tmp_path / "words.txt"
    path.write_text("le\nest\nlent\ninformation\narrosage\nhébergement\n", encoding="utf-8")
    plain = judge(lexicons=[path])
    words = ("requêtage", "auto-hébergement", "infromation", "arrossage")

    assert [plain.word(word) for word in words] == ["", "", "typo", "misspelling"]
    assert plain.occurrence("Le ‹requêtage› de notre vieille base devient franchement pénible.").reason == ""


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.from_regex(r"[aeéorstœñ]{1,6}(-[aeort]{0,4})?(age|tion|ement|isation)", fullmatch=True))
def test_judges_any_word(french, word):
    assert french.word(word) in ("", *Reason)
