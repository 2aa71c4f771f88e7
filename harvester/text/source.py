"""From the bytes of a page to something that has text."""

from dataclasses import dataclass

from harvester.text.markdown import split_front_matter, to_html
from harvester.text.refusal import MAX_CHARACTERS, check_size
from harvester.text.sniffing import Syntax, syntax_of


@dataclass(frozen=True, slots=True)
class Source:
    """A page is HTML, in UTF-8, or else plain text."""

    html: bytes = b""
    is_xml: bool = False
    text: str = ""
    front_matter: str = ""


def open_source(source: bytes, content_type: str, url: str) -> Source:
    syntax = syntax_of(source, content_type, url)
    if syntax in (Syntax.HTML, Syntax.XHTML):
        return Source(source, is_xml=syntax is Syntax.XHTML)
    text = source.decode()
    check_size(len(text), MAX_CHARACTERS, "characters of text")
    if syntax is Syntax.TEXT:
        return Source(text=text)
    front_matter, text = split_front_matter(text)
    return Source(to_html(text), front_matter=front_matter)
