"""Resolve character references, also those that were escaped twice or left in a text file."""

import html
import re
from functools import lru_cache
from html.entities import html5

_REFERENCE = re.compile(rb"(&[#\w]{1,32}+;?(?:(?<=amp;)(?:amp;){0,2}+#?\w{2,8}+;)?)")
_ESCAPED_AGAIN = re.compile(r"&(?:amp;)+(#?\w+;)")


def resolve(flow: bytes, *, is_html: bool) -> str:
    """Outside HTML a reference needs its semicolon: `&copy=1` is part of an address."""
    if b"&" not in flow:
        return flow.decode()
    pieces = _REFERENCE.split(flow)
    pieces[1::2] = map(_in_html if is_html else _in_text, pieces[1::2])
    return b"".join(pieces).decode()


@lru_cache(4096)
def _in_html(written: bytes) -> bytes:
    reference = written.decode()
    if (again := _ESCAPED_AGAIN.fullmatch(reference)) and _is_whole(again[1]):
        reference = f"&{again[1]}"
    return html.unescape(reference).encode()


def _in_text(written: bytes) -> bytes:
    name = written.decode()[1:]
    return _in_html(written) if name.startswith("amp;") or _is_whole(name) else written


def _is_whole(name: str) -> bool:
    return name.endswith(";") and (name[0] == "#" or name in html5)
