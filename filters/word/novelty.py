"""Tell a word that is new from one that only the lexicon lacks."""

from collections.abc import Iterable

from filters.language.language import Language
from morphology.formation.derivation import Novelty
from morphology.lexicon.lexicon import Lexicon

WIDE_USE = 2.0
"""The Zipf frequency from which a word is established, in a dictionary or not: once in ten million words."""


def novelty_of(lemma: str, forms: Iterable[str], language: Language, broad_list: Lexicon) -> Novelty:
    """Only the forms that were met are looked up, with the lemma, each with its hyphens and without."""
    spellings = {spelling for form in (lemma, *forms) for spelling in (form, form.replace("-", ""))}
    zipf = max(map(language.own.zipf, spellings))
    if zipf >= WIDE_USE or any(one in language.dictionary for one in spellings):
        return Novelty.ESTABLISHED
    return Novelty.RECORDED if zipf or any(one in broad_list for one in spellings) else Novelty.UNRECORDED
