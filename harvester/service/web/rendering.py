"""Pages from templates, in which harvested text and addresses stay text."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import cache, lru_cache, partial
from typing import Any
from urllib.parse import quote, unquote

from aiohttp import web
from babel.dates import format_date
from babel.numbers import format_decimal
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from yarl import URL

from harvester.reports.rows import cell
from harvester.service.web import addresses, visitor
from harvester.service.web.state import STATE
from harvester.service.web.translation import negotiate, translator

_WEB_ADDRESS = re.compile(r"https?://[^\s/?#@\\]+(?:[/?#]\S*)?", re.IGNORECASE)
_WORD_START = re.compile(r"(?<![^\W\d_])[^\W\d_]")


def marked(text: str | None, word: str, base_form: str | None = None, others: Sequence[str] = ()) -> Markup:
    """A context with the word, its plural, its `others` forms, and the form of its base highlighted."""
    text, html, done = cell(text), [], 0
    # No pattern is made of the forms: compiling one for each row would double the time of a page.
    forms = [
        ((base_form or "").lower(), 0, '<mark class="base">'),
        (word, 1, "<mark>"),
        *((form, 0, "<mark>") for form in others),
    ]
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


def day(locale: str, stamp: str) -> Markup:
    return Markup('<time datetime="{0}">{1}</time>').format(stamp[:10], _day(locale, stamp[:10]))


@lru_cache(5000)
def _day(locale: str, stamp: str) -> str:
    try:
        return format_date(date.fromisoformat(stamp), "d MMM y", locale)
    except ValueError:
        return stamp


def moment(locale: str, stamp: str) -> Markup:
    """By the service's clock, as the times of watches are."""
    local = datetime.fromisoformat(stamp).astimezone()
    return Markup('<time datetime="{}">{}, {}</time>').format(
        stamp, _day(locale, f"{local:%Y-%m-%d}"), f"{local:%H:%M %Z}"
    )


@lru_cache(5000)
def number(locale: str, value: float, decimals: int = 0) -> str:
    return format_decimal(value, "#,##0" + ("." + "0" * decimals if decimals else ""), locale)


def span(seconds: float) -> str:
    """As a watch's `every` is written."""
    units = [("d", 86_400), ("h", 3600), ("m", 60)]
    name, length = next((unit for unit in units if seconds % unit[1] == 0), ("s", 1))
    return f"{seconds / length:.10g}{name}"


@cache
def _templates(locale: str) -> Environment:
    templates = Environment(
        loader=PackageLoader("harvester.service.web"),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    words = translator(locale)
    templates.install_gettext_translations(words.messages, newstyle=True)  # type: ignore[attr-defined]
    templates.globals["locale"] = locale
    templates.filters |= {
        "marked": marked,
        "source": source,
        "day": partial(day, locale),
        "moment": partial(moment, locale),
        "span": span,
        "text": cell,
        "number": partial(number, locale),
        "reworded": lambda text: words.reworded(cell(text)),
        "label": lambda name: words.reworded(cell(name).replace("-", " ").replace("_", " ")),
        "segment": lambda name: quote(name, safe=""),
    }
    return templates


def page(
    request: web.Request, template: str, *, status: int = 200, content_type: str = "text/html", **values: Any
) -> web.Response:
    state, root, asked = request.app[STATE], addresses.root(request), addresses.local(request)
    shared = {
        "status": status,
        "root": root,
        "path": asked.path,
        "here": URL(f"{root}{asked}", encoded=True),
        "language": state.language,
        "guarded": state.token is not None,
        "reviewer": visitor.name_of(request),
    }
    templates = _templates(negotiate(request.headers.get("Accept-Language", "")))
    body = templates.get_template(template).render(values | shared).encode(errors="replace")
    return web.Response(
        body=body, status=status, content_type=content_type, charset="utf-8", headers={"Vary": "Accept-Language"}
    )
