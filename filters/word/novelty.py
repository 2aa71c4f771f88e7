"""Tell a word that is new from one that only the lexicon lacks."""

from collections.abc import Iterable

from filters.language.language import Language
from morphology.formation.derivation import Novelty
from morphology.lexicon.lexicon import Lexicon

WIDE_USE = 2.0
"""The Zipf frequency from which a word is established, in a dictionary or not: once in ten million words."""


def novelty_of(lemma: str, forms: Iterable[str], language: Language, current: Lexicon, broad: Lexicon) -> Novelty:
    """`current` and `broad` are the user's lists. The lemma and the forms are looked up, with and without hyphens."""
    spellings = {spelling for form in (lemma, *forms) for spelling in (form, form.replace("-", ""))}
    zipf = max(map(language.own.zipf, spellings))
    is_listed = any(one in language.dictionary for one in spellings)
    # A spelling checker also takes in jargon, so it needs the frequency list to agree. That list has no hyphens.
    is_current = is_listed and (zipf > 0 or "-" in lemma)
    if zipf >= WIDE_USE or is_current or any(one in current for one in spellings):
        return Novelty.ESTABLISHED
    return Novelty.RECORDED if zipf or is_listed or any(one in broad for one in spellings) else Novelty.UNRECORDED
