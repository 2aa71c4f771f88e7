import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from filters.context.hit import Markup
from filters.reason import Reason

PROSE = "Nous avons parlé de tout cela hier soir avec les voisins, qui ne sont pas du même avis que nous."
TAGS = "jardin cuisine vélo musique voyage photo"
REJECTED = {
    "code": [
        "Voir https://example.org/‹requêtage›/index pour la suite.",
        "Écrivez à ‹requêtage›@example.org pour la suite.",
        "Le site ‹requêtage›.fr est en panne.",
        "La fonction lance_‹requêtage› est lente.",
        "On appelle ‹requêtage›(table) au départ.",
        "Merci à @‹requêtage› pour son aide.",
        "Il faut passer --‹requêtage› à la commande.",
    ],
    "case": [
        "Il habite à ‹Requêtage› depuis un an.",
        "Le ‹REQUÊTAGE› est lent.",
        "La classe ‹monRequêtage› est lente.",
    ],
    "foreign-passage": [
        "This is the ‹statement› that you have to sign.",
        f"{PROSE} Il a dit : « this is the ‹statement› of the year », puis il est parti. {PROSE}",
        "Das ist nicht die ‹garantage› von der Firma.",
        "Es una ‹tapenade› para los amigos del pueblo.",
    ],
    "fragment": [
        "La prÃ©‹sentation› est longue.",
        "La pr\ufffd‹sentation› est longue.",
        "La pr?‹sentation› est longue.",
        "Voici une docu ‹mentation› qui est longue.",
        "Voici une docu-\n‹mentation› qui est longue.",
    ],
    "word-list": [
        "rabat race radar rafle rage raie ‹rangeage› rapace rare rat rayon",
        "\n".join(
            f"{word} : se dit de ce qui est dans le texte" for word in ("rabat", "race", "radar", "rafle", "rage")
        )
        + "\n‹rangeage› : se dit de ce qui est dans le texte\nrapace : un oiseau\nrare : peu commun\nrat : un rongeur",
    ],
    "enumeration": [
        f"{TAGS} ‹requêtage› politique cinéma",
        f"{PROSE}\n{TAGS} ‹requêtage› politique cinéma lecture montagne santé sport\n{PROSE}",
        "lune\ntable\nfromage\n‹requêtage›\ncheval\nporte\nnuage\narbre",
    ],
    "kindred-language": [
        "Li rois ot mout grant ‹desturbance› por la dame ki ert en la chambre, et li chevaliers ne sot que fere.",
        "Lo vilatge èra dins la ‹remembrance› de los òmes amb aquela lenga de la montanha.",
    ],
    "wrong-category": ["Hier encore nous ‹requêtions› la base.", "Il faut qu'ils ‹requêtement› la base."],
}
KEPT = [
    "Le ‹requêtage› est lent.",
    "‹requêtage›",
    "‹Requêtage› et tri sont lents.",
    "C'est lent. « ‹Requêtage› », dit-il.",
    "Le ou les ‹requêtage›(s) sont lents.",
    "L'étape de ‹requêtage›/filtrage est lente.",
    "Bon...‹requêtage› terminé pour ce soir.",
    "Au menu : lavage, séchage, ‹rangeage›, repassage et repos.",
    "Wesh, le ‹rangeage› de ma piaule c trop relou, jsuis deg, osef mdr.",
    "cest toi ki a fait le ‹rangeage› ke jte disé",
    "Le ‹requêtage› est lent. " + "Le requêtage est lent. " * 10,
    "This is the list of the things that you can do.\nLe ‹requêtage› de la base est lent.\nIt is not that hard to do.",
    "This is the list of the things that you can do.\nNiveaux de ‹requêtage›\nIt is not that hard to do with it.",
]


@pytest.mark.parametrize(("reason", "text"), [(reason, text) for reason, texts in REJECTED.items() for text in texts])
def test_rejects_an_occurrence_by_name(french, judge, reason, text):
    assert french.occurrence(text).reason == reason
    assert judge(f"no-{reason}").occurrence(text).reason != reason


@pytest.mark.parametrize("text", KEPT)
def test_keeps_a_word_in_prose(french, text):
    assert french.occurrence(text).reason == ""


def test_rejects_inline_code(french):
    assert french.occurrence("Le ‹requêtage› est lent.", markup=Markup.CODE).reason == Reason.CODE


def test_believes_a_declared_language_only_if_the_words_bear_it_out(french):
    assert french.occurrence("Wij hebben gisteren ‹etalage› gezien buiten", lang="nl").reason == "foreign-passage"
    assert french.occurrence("Le ‹requêtage› est vraiment très lent.", lang="en").reason == ""


@pytest.mark.parametrize(
    "table",
    [
        "je requête\ntu requêtes\nil requête\nnous requêtons\nvous ‹requêtez›\nils requêtent\nje requêtais",
        "que je requêtasse\nque tu requêtasses\nqu'il requêtât\nque nous ‹requêtassions›\nque vous requêtassiez\n"
        "qu'ils requêtassent",
        "j'ai requêté\ntu as requêté\nil a ‹requêté›\nnous avons requêté\nvous avez requêté\nils ont requêté",
    ],
)
def test_a_conjugation_table_confirms_nothing(french, table):
    assert french.base_form(table).reason == Reason.ENUMERATION


def test_a_verb_may_follow_a_pronoun_when_it_is_the_base(french):
    assert french.base_form("Nous ‹requêtons› la base.").reason == ""


@pytest.mark.parametrize(
    ("text", "cues"),
    [
        ("C'est l’‹horodatage› qui manque.", {"determiner", "in-prose"}),
        ("C'est un grand ‹rangeage› qui s'annonce.", {"determiner", "after-noun", "in-prose"}),
        ("‹Rangeage› pour tout le monde.", {"capital", "in-prose"}),
        ("Merci.\n‹rangeage› le 3 mai à midi", {"label", "in-prose"}),
        ("Il ‹dockerise› foobar.", {"after-subject", "beside-unknown"}),
    ],
)
def test_notes_the_cues(french, text, cues):
    assert set(french.occurrence(text).cues) == cues


AROUND = st.text(st.sampled_from("aeLé \n'’.-/(«,_1\ufffd"), max_size=30)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(AROUND, AROUND)
def test_judges_a_word_in_any_surroundings(french, before, after):
    assert french.occurrence(f"{before}‹requêtage›{after}").reason in ("", *Reason)
