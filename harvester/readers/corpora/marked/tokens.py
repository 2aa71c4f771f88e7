"""Write tokens back as a sentence."""

import re
from collections.abc import Iterable

_NEEDLESS_SPACE = re.compile(r" (?=[.,)\]…]|-[^\W\d_])|(?<=[^\W\d_]['’]) |(?<=[(\[]) ")


def sentence_of(tokens: Iterable[str]) -> str:
    return tightened(" ".join(tokens))


def tightened(text: str) -> str:
    """Without the spaces that tokenising put around punctuation, elisions and clitics."""
    return _NEEDLESS_SPACE.sub("", text)
