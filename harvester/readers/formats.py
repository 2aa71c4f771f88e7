"""Choose the reader of a page."""

from harvester.readers.bylines import date_of_byline
from harvester.readers.containers import unpack
from harvester.readers.dates import date_in_url, date_of_mail
from harvester.readers.document import Document
from harvester.readers.html.tree import HtmlDocument, xhtml_as_html
from harvester.readers.markdown import split_front_matter, to_html
from harvester.readers.page import Page
from harvester.readers.plain import flow_of
from harvester.readers.refusal import MAX_TEXT, check_size
from harvester.readers.sniffing import Syntax, as_utf8, syntax_of
from harvester.readers.text.pagination import unpaginated
from morphology.lexicon.lexicon import Lexicon
from morphology.profile import Profile


def read_page(page: Page, known: Lexicon, profile: Profile) -> Document:
    """Raises `Refusal` for a page that cannot be read."""
    content = unpack(page.body, page.content_type)
    source = as_utf8(content)
    syntax = syntax_of(source, content.content_type, page.url)
    if syntax in (Syntax.HTML, Syntax.XHTML):
        return HtmlDocument(xhtml_as_html(source) if syntax is Syntax.XHTML else source, page, known, profile)
    check_size(len(source), MAX_TEXT, "bytes of text")
    if syntax is Syntax.TEXT:
        text = source.decode()
        flow = flow_of(unpaginated(text, known))
        return Document(flow, page, known, page.published or _date_of_text(text, page, profile))
    front_matter, text = split_front_matter(source.decode())
    return HtmlDocument(to_html(text), page, known, profile, front_matter)


def _date_of_text(text: str, page: Page, profile: Profile) -> str | None:
    text, now = text.replace("\r\n", "\n").replace("\r", "\n"), page.fetched_at
    return date_of_mail(text, profile, now) or date_of_byline(text, profile, now) or date_in_url(page.url, profile, now)
