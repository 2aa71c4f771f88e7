"""From the bytes of a page to something that has text."""

from dataclasses import dataclass

from harvester.text.markdown import split_front_matter, to_html
from harvester.text.refusal import MAX_TEXT, check_size
from harvester.text.sniffing import Syntax, syntax_of


@dataclass(frozen=True, slots=True)
class Source:
    """A page is HTML or else plain text, in UTF-8."""

    html: bytes = b""
    is_xml: bool = False
    text: bytes = b""
    front_matter: str = ""


def open_source(source: bytes, content_type: str, url: str) -> Source:
    syntax = syntax_of(source, content_type, url)
    if syntax in (Syntax.HTML, Syntax.XHTML):
        return Source(source, is_xml=syntax is Syntax.XHTML)
    check_size(len(source), MAX_TEXT, "bytes of text")
    if syntax is Syntax.TEXT:
        return Source(text=source)
    front_matter, text = split_front_matter(source.decode())
    return Source(to_html(text), front_matter=front_matter)
