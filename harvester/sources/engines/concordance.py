"""Queries as a user types them, and the lines of the embedded index that they match."""

import re
import unicodedata
from collections.abc import AsyncGenerator, Iterator, Sequence
from dataclasses import dataclass

from aiosqlite import Connection

from morphology.errors import InputError
from storage import index

LONGEST_QUERY = 1000
MOST_WORDS = 100
MOST_STARS = 2
CONTEXT = 50
"""Characters on each side of a match."""

_LETTER = r"[^\W\d_]"
_TOKEN = re.compile(r'[()]|-?"[^"]*"?|[^\s()"]+')
_WORD = re.compile(rf"(?:{_LETTER}|\*)+")
_LINKS = {"*": f"{_LETTER}{{0,40}}", "'": "['’]", "’": "['’]", " ": r"[^\S\n]+", "-": "-"}


@dataclass(frozen=True, slots=True)
class Search:
    groups: tuple[tuple[str, ...], ...]
    """A page must hold a term of each group."""
    without: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Line:
    left: str
    word: str
    right: str
    url: str


def parse(query: str) -> Search:
    """Read `dé*age -démarrage`, `"mise en page"` or `(a OR b) AND (c OR d)`."""
    if len(query) > LONGEST_QUERY:
        raise InputError(f"the query is longer than {LONGEST_QUERY} characters")
    query = unicodedata.normalize("NFC", query)
    if len(_WORD.findall(query)) > MOST_WORDS:
        raise InputError(f"the query has more than {MOST_WORDS} words")
    tokens = _TOKEN.findall(query)
    groups: list[tuple[str, ...]] = []
    without = []
    while tokens:
        if tokens[0] == "AND" and groups:
            tokens.pop(0)
        if tokens and tokens[0].startswith("-"):
            without.append(_term(tokens.pop(0)[1:]))
        else:
            groups.append(_group(tokens))
    if not groups:
        raise InputError("the query has no word to look for: try 'dé*age'")
    return Search(tuple(groups), tuple(without))


def _group(tokens: list[str]) -> tuple[str, ...]:
    def take(token: str) -> bool:
        return tokens[:1] == [token] and bool(tokens.pop(0))

    opened = take("(")
    terms: list[str] = []
    while not terms or take("OR"):
        if not tokens:
            raise InputError("the query ends where a word is expected")
        terms.append(_term(tokens.pop(0)))
    if opened and not take(")"):
        raise InputError("parentheses hold words joined by OR, and must be closed")
    return tuple(terms)


def _term(token: str) -> str:
    if token == "NOT":
        raise InputError("the query has NOT: write -word to leave a word out")
    if token in {"AND", "OR", "(", ")"} or token.startswith("-"):
        raise InputError(f"the query has {token!r} where a word is expected")
    if token.count('"') == 1:
        raise InputError("the query has a quotation mark that is not closed")
    term = " ".join(token.strip('"').replace("İ", "I").lower().split())
    if strangers := [character for character in term if not character.isalpha() and character not in _LINKS]:
        raise InputError(f"the query has {strangers[0]!r}, but a word is made of letters, hyphens, apostrophes and *")
    words = _WORD.findall(term)
    if not words or not all(word.strip("*") for word in words):
        raise InputError("each word of the query needs a letter")
    if term.count("*") > MOST_STARS:
        raise InputError(f"{term!r} has more than {MOST_STARS} stars")
    return term


async def lines(db: Connection, search: Search) -> AsyncGenerator[Line, None]:
    """The index names the pages that have the words, and their text has the last say on order and punctuation."""
    groups = [_finder(group) for group in search.groups]
    unwanted = _finder(search.without) if search.without else None
    async for url, text in index.texts(db, [[_WORD.findall(term) for term in group] for group in search.groups]):
        spans = [set(_spans(text, group, unwanted)) for group in groups]
        if all(spans):
            for start, end in sorted(set().union(*spans)):
                left = text[max(0, start - CONTEXT) : start].rpartition("\n")[2]
                right = text[end : end + CONTEXT].partition("\n")[0]
                yield Line(_printable(left), text[start:end], _printable(right), url)


def _finder(terms: Sequence[str]) -> re.Pattern[str]:
    alternatives = "|".join("".join(_LINKS.get(character, character) for character in term) for term in terms)
    # An elision such as `l'` may touch the next word, so an end is checked only when it is a letter.
    edge = f"(?:(?<!{_LETTER})|(?!{_LETTER}))"
    return re.compile(f"{edge}(?:{alternatives}){edge}", re.IGNORECASE)


def _spans(text: str, wanted: re.Pattern[str], unwanted: re.Pattern[str] | None) -> Iterator[tuple[int, int]]:
    return (match.span() for match in wanted.finditer(text) if not (unwanted and unwanted.fullmatch(match[0])))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
