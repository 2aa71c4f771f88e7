"""Find two words run together, as in a user name, a domain name or a missed space."""

from filters.language import Language

COMMON = 2.5
"""The Zipf frequency from which a word is a likely part."""


def glued_parts(word: str, language: Language) -> tuple[str, str] | None:
    """The end is a common word, and what precedes it is neither a prefix nor too short to tell."""
    for cut in range(2, len(word) - 4):
        head, tail = word[:cut], word[cut:]
        if _zipf(tail, language) < COMMON or not language.profile.lemma_of(tail):
            continue
        if head in language.prefixes:
            return (head, tail) if not language.knows(tail) else None
        # The shorter the parts, the more often they are words by chance.
        needed = COMMON + max(5 - len(head), -2) * 0.7 + max(7 - len(tail), 0) / 2
        if _zipf(head, language) >= needed:
            return head, tail
    return None


def _zipf(word: str, language: Language) -> float:
    return max(language.own.zipf(word), language.lender.zipf(word))
