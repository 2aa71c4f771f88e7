"""Reject words that belong to a URL, a path, an address or an identifier."""

import re

from filters.hit import Hit, Markup

BEFORE = re.compile(r"(?:[/\\@$_#=&<\d]|\w[.:])\Z")
AFTER = re.compile(r"[/\\@$_=(>\d]|\.\w")


def in_code(text: str, hit: Hit) -> bool:
    return bool(
        hit.markup & Markup.CODE or BEFORE.search(text, max(hit.start - 2, 0), hit.start) or AFTER.match(text, hit.end)
    )
