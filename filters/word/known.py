"""Tell a word that the lexicon has, however the page wrote it."""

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
