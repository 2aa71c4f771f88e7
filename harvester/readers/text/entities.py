"""Resolve the character references that a parser leaves: those escaped twice, and those in a text file."""

import html
import re
from html.entities import html5

# The semicolon is required, since `&copy=1` is part of an address.
_REFERENCE = re.compile(r"&(?:amp;){0,2}(#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|\w{2,32};)")


def resolve_references(flow: str) -> str:
    return _REFERENCE.sub(_character, flow) if "&" in flow else flow


def _character(reference: re.Match[str]) -> str:
    name = reference[1]
    return html.unescape(f"&{name}") if name[0] == "#" or name in html5 else reference[0]
