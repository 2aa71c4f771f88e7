"""The words of a page's prose, for the modules that learn from a vocabulary and for frequencies."""

from itertools import compress

from harvester.scan.tokens import Tokens, spaced
from morphology.profile import Profile
from storage.facts.records import Vocabulary

ENOUGH_TO_TELL = 200
"""Tokens. A shorter page is taken for prose."""
LEAST_STOP_WORDS = 3
MOST_DISTINCT = 0.9


def is_prose(tokens: Tokens, profile: Profile) -> bool:
    """Prose repeats itself, which a word list does not, and it has the language's stop words."""
    if tokens.total < ENOUGH_TO_TELL:
        return True
    stop_words = sum(map(tokens.counts.__contains__, profile.stop_words))
    return len(tokens.counts) <= MOST_DISTINCT * tokens.total and stop_words >= min(
        LEAST_STOP_WORDS, len(profile.stop_words)
    )


def vocabulary_of(tokens: Tokens, are_words: bytes, code: str) -> Vocabulary:
    """Its words in lower case, less those of inline code."""
    if not code:
        return Vocabulary(
            " ".join(compress(tokens.counts, are_words)), tuple(compress(tokens.counts.values(), are_words))
        )
    counts = dict(compress(tokens.counts.items(), are_words))
    for token in filter(counts.__contains__, spaced(f"{code} ").split()):
        counts[token] -= 1
        if not counts[token]:
            del counts[token]
    return Vocabulary(" ".join(counts), tuple(counts.values()))
