"""Tell adverbs and verb forms from the words that are wanted."""

from filters.formation import unprefixed
from filters.language import Language
from morphology.profile import Category


def adjective_behind(word: str, language: Language) -> str | None:
    """The adjective of which it would be the adverb."""
    profile = language.profile
    if not profile.adverb_suffix or profile.word_category is Category.ADVERB:
        return None
    stem = word.removesuffix(profile.adverb_suffix)
    if stem == word:
        return None
    for whole in (stem, *(rest for _, rest in unprefixed(stem, language) if len(rest) > 5)):
        if Category.ADJECTIVE in language.categories(whole):
            return whole
    return None


def is_verb_form(form: str, previous: str, language: Language) -> bool:
    """It ends like one, and follows a word that only verbs follow."""
    profile = language.profile
    expected = profile.word_category in (Category.VERB, Category.ADVERB)
    return not expected and previous in language.verb_markers and form.endswith(profile.verb_endings)


def is_of_other_category(word: str, language: Language) -> bool:
    return language.knows(word) and not language.may_be(word, language.profile.word_category)
