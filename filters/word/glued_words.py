"""Find two words run together, as in a user name, a domain name or a missed space."""

from filters.language.language import CURRENT, Language

LONG = 9
"""From this length, a word is not the end of another by chance."""


def glued_parts(word: str, language: Language) -> tuple[str, str] | None:
    """The end is a word, and what precedes it is neither a prefix nor too short to tell."""
    for cut in range(2, len(word) - 4):
        head, tail = word[:cut], word[cut:]
        zipf = language.home_or_lent_zipf(tail)
        if (zipf < CURRENT and not (len(tail) >= LONG and tail in language.lexicon)) or not language.has_suffix(tail):
            continue
        if head in language.prefixes:
            return (head, tail) if language.is_foreign(tail) else None
        # The shorter the parts, the more often they are words by chance.
        needed = CURRENT + max(5 - len(head), -2) * 0.7 + max(7 - len(tail), 0) / 2
        if language.home_or_lent_zipf(head) >= needed or _is_two_words(head, language):
            return head, tail
    return None


def _is_two_words(head: str, language: Language) -> bool:
    """As in *mon petit* village. Only the commonest words will do."""
    zipf = language.home_or_lent_zipf
    return len(head) > 6 and any(min(zipf(head[:cut]), zipf(head[cut:])) >= 5 for cut in range(2, len(head) - 1))
