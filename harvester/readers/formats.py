"""Choose the reader of a page."""

from harvester.readers.containers import unpack
from harvester.readers.document import Document
from harvester.readers.html.tree import HtmlDocument, xhtml_as_html
from harvester.readers.markdown import split_front_matter, to_html
from harvester.readers.page import Page
from harvester.readers.plain import flow_of
from harvester.readers.refusal import MAX_TEXT, check_size
from harvester.readers.sniffing import Syntax, as_utf8, syntax_of
from morphology.lexicon.lexicon import Lexicon


def read_page(page: Page, known: Lexicon) -> Document:
    """Raises `Refusal` for a page that cannot be read."""
    content = unpack(page.body, page.content_type)
    source = as_utf8(content)
    syntax = syntax_of(source, content.content_type, page.url)
    if syntax in (Syntax.HTML, Syntax.XHTML):
        return HtmlDocument(xhtml_as_html(source) if syntax is Syntax.XHTML else source, page, known)
    check_size(len(source), MAX_TEXT, "bytes of text")
    if syntax is Syntax.TEXT:
        return Document(flow_of(source.decode()), page, known)
    front_matter, text = split_front_matter(source.decode())
    return HtmlDocument(to_html(text), page, known, front_matter)
