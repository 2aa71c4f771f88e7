"""The query language of CirrusSearch, and its codes."""

from collections.abc import Sequence, Set

from harvester.sources.engines.elision import elided
from harvester.sources.engines.engine import Pattern, Together

LONGEST_QUERY = 300
"""Characters, not bytes."""
PASSING = {
    "cirrussearch-backend-error",
    "cirrussearch-regex-too-busy-error",
    "cirrussearch-too-busy-error",
    "ratelimited",
    "readonly",
}
TOO_BROAD = {
    "cirrussearch-offset-too-large",
    "cirrussearch-query-too-complex-error",
    "cirrussearch-query-too-long",
    "cirrussearch-query-too-long-with-exemptions",
    "cirrussearch-regex-too-complex-error",
}
_TIMED_OUT = {"cirrussearch-regex-timed-out", "cirrussearch-timed-out"}


def spelled(query: Pattern | Together, elisions: Sequence[str] = ()) -> str:
    """Parentheses never group, and OR does not mix with AND: a query is one list of alternatives, or has none."""
    if isinstance(query, Pattern):
        # Without its quotes, an exclusion would also drop the pages that hold any word of the same stem.
        return " ".join([str(query), *(f"-{quoted(word)}" for word in query.without)])
    if len(query.groups) > 1:
        return " ".join(quoted(word) for (word,) in query.groups)
    (words,) = query.groups
    alternatives = [quoted(word) for word in elided(words, elisions)]
    while len(alternatives) > len(words) and len(" OR ".join(alternatives)) > LONGEST_QUERY:
        alternatives.pop()
    return " OR ".join(alternatives)


def quoted(word: str) -> str:
    """A lexicon is the user's file, and nothing in a word of it may act as syntax."""
    return '"' + "".join(character if character.isalnum() or character in "-'’" else " " for character in word) + '"'


def incomplete(warnings: Set[str]) -> str:
    return ", ".join(sorted(warnings & (_TIMED_OUT | PASSING)))
