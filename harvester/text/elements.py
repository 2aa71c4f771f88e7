"""What each HTML element means for the text around it and in it."""

from filters.hit import Markup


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

RAW = _names("iframe noembed noframes script style textarea xmp")
"""Their content is neither prose nor markup."""

HIDDEN = _names("listing math pre rp rt svg template")
"""Their content is markup, but not prose."""

VOID = _names("area base br col embed frame hr img input link meta param source track wbr")

COMMON = _names("audio circle defs del g label line o:p path picture polygon rect s stop strike sup use video")
"""Nothing sets these apart, but a tag whose name is listed is read sooner."""

CODE = _names("code kbd samp tt var")

MARKUP = {
    Markup.CODE: CODE,
    Markup.LINK: _names("a"),
    Markup.EMPHASIS: _names("b cite dfn em i mark q strong u"),
    Markup.ITEM: _names("dd dt li option td th"),
    Markup.HEADING: _names("h1 h2 h3 h4 h5 h6 title"),
}
