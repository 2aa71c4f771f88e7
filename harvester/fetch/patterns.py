"""URL patterns in the manner of robots.txt: `*` is any run of characters, and a final `$` is the end."""

import re
from functools import lru_cache
from urllib.parse import unquote


def begins_with(url: str, pattern: str) -> bool:
    """Percent-escapes are undone on both sides."""
    return _compiled(pattern).match(unquote(url)) is not None


def contains(url: str, pattern: str) -> bool:
    return begins_with(url, f"*{pattern}")


@lru_cache(maxsize=2048)
def _compiled(pattern: str) -> re.Pattern[str]:
    pieces = [re.escape(unquote(piece)) for piece in pattern.removesuffix("$").split("*")]
    pieces[-1] += r"\Z" if pattern.endswith("$") else ""
    # The groups are atomic, so that many stars cannot backtrack for ever.
    return re.compile(pieces[0] + "".join(f"(?>.*?{piece})" for piece in pieces[1:]), re.DOTALL)
