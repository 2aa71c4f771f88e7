"""Pages from templates, in which harvested text and addresses stay text."""

import re
from typing import Any
from urllib.parse import quote, unquote

from aiohttp import web
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from harvester.reports.rows import cell
from harvester.service.web.state import STATE

_WEB_ADDRESS = re.compile(r"https?://[^\s/?#@\\]+(?:[/?#]\S*)?", re.IGNORECASE)
_WORD_START = re.compile(r"(?<![^\W\d_])[^\W\d_]")


def marked(text: str | None, word: str, base_form: str | None = None) -> Markup:
    """A context with the word, singular or plural, and the form of its base highlighted."""
    text, html, done = cell(text), [], 0
    # No pattern is made of the forms: compiling one for each row would double the time of a page.
    forms = [((base_form or "").lower(), 0, '<mark class="base">'), (word, 1, "<mark>")]
    for start in map(re.Match.start, _WORD_START.finditer(text)):
        for form, extra_letters, tag in forms:
            if form and start >= done and text[start : start + len(form)].lower() == form:
                end = start + len(form)
                end += extra_letters * text[end : end + 1].isalpha()
                if not text[end : end + 1].isalpha():
                    html += [escape(text[done:start]), tag, escape(text[start:end]), "</mark>"]
                    done = end
    return Markup("".join([*html, escape(text[done:])]))


def source(url: str | None, site: str | None = None) -> Markup:
    """A link for a web page. Any other address, such as a file's or a `javascript:` one, is only named."""
    if not url:
        return Markup()
    if _WEB_ADDRESS.fullmatch(url) and url.isprintable():
        link = Markup('<a class="source" href="{0}" title="{0}" rel="noreferrer nofollow" target="_blank">{1}</a>')
        return link.format(url, url.split("/")[2])
    name = cell(unquote(url.rpartition("/")[2]))
    label = f"{cell(site)} / {name}" if site else name
    return Markup('<span class="source" title="{}">{}</span>').format(cell(url), label)


def moment(stamp: str) -> Markup:
    return Markup('<time datetime="{}">{} UTC</time>').format(stamp, stamp[:16].replace("T", " "))


def span(seconds: float) -> str:
    units = [("d", 86_400), ("h", 3600), ("min", 60)]
    name, length = next((unit for unit in units if seconds % unit[1] == 0), ("s", 1))
    return f"{seconds / length:g} {name}"


_templates = Environment(
    loader=PackageLoader("harvester.service.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.filters |= {
    "marked": marked,
    "source": source,
    "moment": moment,
    "span": span,
    "text": cell,
    "number": "{:,}".format,
    "counted": lambda count, noun: f"{count:,} {noun}{'' if count == 1 else 's'}",
    "score": "{:.2f}".format,
    "label": lambda name: name.replace("-", " ").replace("_", " "),
    "segment": lambda name: quote(name, safe=""),
}


def page(request: web.Request, template: str, *, status: int = 200, **values: Any) -> web.Response:
    state = request.app[STATE]
    html = _templates.get_template(template).render(
        values, status=status, here=request.rel_url, language=state.language, guarded=state.token is not None
    )
    return web.Response(body=html.encode(errors="replace"), status=status, content_type="text/html", charset="utf-8")
