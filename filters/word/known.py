"""Tell a word that the lexicon has, however the page wrote it."""

from filters.language.language import Language
from morphology.lexicon.lexicon import Lexicon


def is_known(written: str, lemma: str, lexicon: Lexicon) -> bool:
    """Under any of its cases: the lexicon lists a name with its capital."""
    spellings = {
        written.lower(),
        written,
        lemma,
        written[: len(lemma)],
        written.title() if written.isupper() else written,
    }
    return any(spelling in lexicon for spelling in spellings)


def is_name_too(word: str, language: Language) -> bool:
    """A name that was typed in lower case."""
    name = word.title()
    return word not in language.dictionary and (name in language.dictionary or name in language.lexicon)
