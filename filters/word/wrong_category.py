"""Tell adverbs and other parts of speech from the words that are wanted."""

from filters.language.language import Language
from filters.word.formation import unprefixed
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


def is_of_other_category(word: str, language: Language) -> bool:
    return language.knows(word) and not language.may_be(word, language.profile.word_category)
