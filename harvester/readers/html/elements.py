"""What each HTML element means for the text around it and in it."""

from filters.context.hit import Markup


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


INLINE = _names(
    "a abbr acronym b bdi bdo big cite code data dfn em font i ins kbd mark nobr q rb ruby samp small span strong sub"
    " time tt u var wbr rp rt script style"
)
"""A word runs on through these."""

BLOCKS = _names(
    "address article aside blockquote body br button caption center dd details dialog dir div dl dt fieldset figcaption"
    " figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li listing main menu nav noframes noscript"
    " ol optgroup option p pre section select summary table tbody td textarea tfoot th thead title tr ul xmp"
)
"""These end a line. An element that is in neither set counts as a space."""

HIDDEN = _names("iframe listing math noembed noframes pre rp rt script style svg textarea xmp")
"""Their content is not prose. Nor is that of `<template>`, which the parser keeps out of the tree."""
VOID = _names("area base br col embed frame hr img input link meta param source track wbr")
CODE = _names("code kbd samp tt var")

MARKUP = {
    Markup.CODE: CODE,
    Markup.LINK: _names("a"),
    Markup.EMPHASIS: _names("b cite dfn em i mark q strong u"),
    Markup.ITEM: _names("dd dt li option td th"),
    Markup.HEADING: _names("h1 h2 h3 h4 h5 h6 title"),
}
