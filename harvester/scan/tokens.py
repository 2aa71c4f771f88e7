"""Cut a text into tokens, with string methods alone: a loop over its characters would cost more than parsing it.

A token stands between spaces or punctuation. Most are words, but `@requêtage` and `requêtage.fr` are tokens too.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Set
from functools import cached_property

from morphology.spelling import unaccented

STRETCH = 50_000
"""Characters. A long text is counted a stretch at a time, so that a token is looked for only where it stands."""

_FEW = 8
_ASCII_PUNCTUATION = b"\n!\"'()*+,:;?[]`"
_TO_SPACES = bytes.maketrans(_ASCII_PUNCTUATION, b" " * len(_ASCII_PUNCTUATION))
_OTHER_PUNCTUATION = "’‘«»“”…–—"


_FOLD = bytes(ord(unaccented(chr(byte).lower())[0]) for byte in range(256))


def _fold(text: str) -> bytes:
    """A byte for each character, without case or accent. Beyond Latin-1, some different letters merge too."""
    # İ is the one letter whose lower case is longer, which would shift the offsets.
    return text.replace("İ", "I").lower().encode("utf-32-le")[::4].translate(_FOLD)


def spaced(text: str) -> str:
    """The text with a space for each mark of punctuation, so that offsets stay the same."""
    for mark in _OTHER_PUNCTUATION:
        text = text.replace(mark, " ")
    return text.encode().translate(_TO_SPACES).decode().replace("... ", "    ").replace(". ", "  ")


class Tokens:
    def __init__(self, text: str) -> None:
        """`text` begins and ends with a line end."""
        self._spaced = spaced(text)
        self._stretches: list[tuple[int, int, Counter[str]]] = []
        self.total = 0
        start = 0
        while start < len(text) - 1:
            end = self._spaced.index(" ", min(start + STRETCH, len(text) - 1))
            tokens = self._spaced[start:end].split()
            self._stretches.append((start, end, Counter(tokens)))
            self.total += len(tokens)
            start = end

    @cached_property
    def counts(self) -> Counter[str]:
        if len(self._stretches) == 1:
            return self._stretches[0][2]
        counts = Counter[str]()
        for _, _, more in self._stretches:
            counts.update(more)
        return counts

    def offsets(self, wanted: Set[str]) -> Iterator[tuple[int, str]]:
        """Every place of these tokens. A few are each looked for, and many are met in order, in one pass."""
        for first, end, counts in self._stretches:
            present = counts.keys() & wanted
            passes: list[Iterable[str]] = (
                [filter(present.__contains__, self._spaced[first:end].split())]
                if len(present) > _FEW
                else [[token] * counts[token] for token in present]
            )
            for tokens in passes:
                start = first
                for token in tokens:
                    start = self._spaced.index(f" {token} ", start, end + 1) + 1
                    yield start, token

    def around(self, offset: int) -> Counter[str]:
        """The tokens of the stretch that holds this offset."""
        return next(counts for _, end, counts in self._stretches if offset < end)

    def starting_with(self, stem: str, start: int, end: int) -> Iterator[int]:
        """The offsets, in a span, of the words that begin with a stem, whatever their case and their accents."""
        folded, sought = self._folded, _fold(stem)
        while (start := folded.find(sought, start + 1, end)) > 0:
            if not (
                self._spaced[start - 1].isalpha()
                or (self._spaced[start - 1] == "-" and self._spaced[start - 2].isalpha())
            ):
                yield start

    @cached_property
    def _folded(self) -> bytes:
        return _fold(self._spaced)
