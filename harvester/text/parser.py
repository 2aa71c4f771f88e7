"""What is left to Lexbor: mending tag soup as a browser does, and reading attributes.

Its time grows with the square of a page's depth and of a tag's attributes, so it is kept from the extremes of both.
"""

import re
from collections.abc import Iterable

import numpy as np
from selectolax.lexbor import LexborDocumentOptions, LexborHTMLParser, LexborNode

from harvester.text.elements import VOID
from harvester.text.kinds import KINDS, UNKNOWN, among, steps
from harvester.text.tags import Tags
from morphology.decoding import decode

MAX_WORK = 20_000_000
"""For each tag, the parser may go through every element that is open, and copy some of them byte for byte."""
MAX_TAGS = 50_000
MAX_ATTRIBUTES = 100

_SHORT_TAG = 4 * MAX_ATTRIBUTES
_SOBER_TAG = re.compile(
    rb"""(?:[\s/]*+[^>][^\s/>=]*+(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s>]*+))?(?!(?<=/)>)){1,%d}+[\s/]*+>"""
    % MAX_ATTRIBUTES
)
_EMPTY_ELEMENT = re.compile(rb"<([a-zA-Z][\w:-]{0,30}+)(?:\s[^<>]{0,2000}+(?<=/)|/)>")
_COPIED = ("a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u")
"""The formatting elements of the HTML standard, which are opened again in each block until they are closed."""
_NESTING = [name for name in KINDS if f"/{name}" in KINDS and name not in VOID]
_STEPS = steps(_NESTING) + among([UNKNOWN])
_ELEMENT = np.array([KINDS.index(name.lstrip("/")) for name in KINDS], np.uint8)


def mended(page: bytes, tags: Tags, *, is_xml: bool) -> bytes | None:
    """The page with each of its elements closed, unless that would take too long."""
    if len(tags.kinds) > MAX_TAGS or _is_too_deep(tags):
        return None
    long = (tags.ends - tags.starts > _SHORT_TAG).nonzero()[0]
    if not all(_SOBER_TAG.match(tags.source, start) for start in tags.starts[long].tolist()):
        return None
    page.decode()  # Raises for a page that is not in UTF-8, which the parser would hide.
    page = _EMPTY_ELEMENT.sub(_spelt_out, page) if is_xml else page
    return (LexborHTMLParser(page, options=LexborDocumentOptions.WO_EVENTS).html or "").encode()


def _spelt_out(element: re.Match[bytes]) -> bytes:
    return element[0] if element[1].decode() in VOID else b"%b></%b>" % (element[0][:-2], element[1])


def _is_too_deep(tags: Tags) -> bool:
    """Element by element, so that end tags which close nothing do not hide the depth."""
    elements, moves, lengths = _ELEMENT.take(tags.kinds), _STEPS.take(tags.kinds), tags.ends - tags.starts
    cost = 0
    for element in set(elements[moves > 0].tolist()):
        own = elements == element
        balance = np.concatenate(([0], moves[own].cumsum()))
        depth = int((balance - np.minimum.accumulate(balance)).max())
        cost += depth * (int(lengths[own].max()) if KINDS[element] in _COPIED else 1)
    return cost * len(tags.kinds) > MAX_WORK


def parse_tags(written: Iterable[bytes]) -> LexborNode | None:
    """One `<br>` for each tag, with the tag's name as its first attribute. A `<br>` can stand anywhere."""
    sober = [tag for tag in written if len(tag) < _SHORT_TAG or _SOBER_TAG.match(tag)]
    if not sober:
        return None
    joined = b"<br ".join([b"", *sober])
    # A page whose text is in ASCII may still have another encoding in its tags.
    return LexborHTMLParser(joined if joined.isascii() else decode(joined)).body
