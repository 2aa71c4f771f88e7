"""From the bytes of a page to something that has text."""

from dataclasses import dataclass

from harvester.text.containers import unpack
from harvester.text.markdown import split_front_matter, to_html
from harvester.text.refusal import MAX_CHARACTERS, check_size
from harvester.text.sniffing import Syntax, as_utf8, syntax_of
from harvester.text.tree import from_xml


@dataclass(frozen=True, slots=True)
class Source:
    """A page is HTML, in UTF-8, or else plain text."""

    html: bytes = b""
    text: str = ""
    front_matter: str = ""


def open_source(body: bytes, content_type: str, url: str) -> Source:
    """Raises `Refusal`."""
    content = unpack(body, content_type)
    source = as_utf8(content)
    syntax = syntax_of(source, content.content_type, url)
    if syntax is Syntax.HTML:
        return Source(source)
    if syntax is Syntax.XHTML:
        return Source(from_xml(source))
    text = source.decode()
    check_size(len(text), MAX_CHARACTERS, "characters of text")
    if syntax is Syntax.TEXT:
        return Source(text=text)
    front_matter, text = split_front_matter(text)
    return Source(to_html(text), front_matter=front_matter)
