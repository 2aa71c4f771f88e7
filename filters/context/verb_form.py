"""Tell a verb form from a word with the same ending, by what precedes it."""

from filters.language.language import Language


def is_verb_form(form: str, previous: str, language: Language) -> bool:
    """It ends like one, and follows a word that only verbs follow."""
    return previous in language.verb_markers and form.endswith(language.profile.verb_endings)
