"""What each token is: a word for the vocabulary, the holder of an unknown form, both or neither."""

from collections.abc import Iterable
from itertools import compress

from harvester.scan.tokens import Tokens
from harvester.scan.unknown import MAX_WORD, Span, UnknownForms

_WORD, _UNKNOWN = 1, 2
_WORDS, _UNKNOWNS = (bytes(kind & bit for kind in range(256)) for bit in (_WORD, _UNKNOWN))
_REMEMBERED = 150_000


class TokenKinds(dict[str, int]):
    """Each token is looked at once, however many pages have it."""

    def __init__(self, unknown: UnknownForms, elisions: Iterable[str]) -> None:
        self._unknown = unknown
        self._elisions = frozenset(elisions)
        self._spans: dict[str, list[Span]] = {}

    def __missing__(self, token: str) -> int:
        is_word = token.islower() and (token.isalpha() or all(map(str.isalpha, token.split("-"))))
        kind = _WORD if is_word and len(token) <= MAX_WORD and token not in self._elisions else 0
        if spans := self._unknown.in_token(token):
            self._spans[token] = spans
            kind |= _UNKNOWN
        self[token] = kind
        return kind

    def sort(self, tokens: Tokens) -> tuple[list[Span], bytes]:
        """The places of the unknown forms, in the text's order; and which of `tokens.counts` are words."""
        if len(self) > _REMEMBERED:
            self.clear()
            self._spans.clear()
        kinds = bytes(map(self.__getitem__, tokens.counts))
        found = tokens.offsets(set(compress(tokens.counts, kinds.translate(_UNKNOWNS))))
        places = [Span(offset + start, offset + end) for offset, token in found for start, end in self._spans[token]]
        return sorted(places), kinds.translate(_WORDS)
