"""The text that a page holds only in JSON-LD, for a script to show."""

import json
from collections.abc import Iterator
from contextlib import suppress
from html import escape, unescape

from selectolax.lexbor import LexborHTMLParser

from harvester.readers.text.overlap import holds


def article_bodies(tree: LexborHTMLParser) -> list[str]:
    scripts = tree.css('script[type*="ld+json" i]')
    return list(dict.fromkeys(body for script in scripts for body in _bodies(script.text())))


def unshown(bodies: list[str], text: str) -> bytes:
    """As HTML, the bodies that a page's text lacks. They may be plain text, or HTML themselves."""
    articles = [body if "</" in body else escape(unescape(body)).replace("\n", "<p>") for body in bodies]
    html = "".join(f"<article>{article}</article>" for article in articles)
    return b"" if holds(text, LexborHTMLParser(html).text(separator=" ")) else html.encode(errors="replace")


def _bodies(script: str) -> Iterator[str]:
    found: list[object] = []

    def note(item: dict[str, object]) -> None:
        found.append(item.get("articleBody"))

    # What stands around the objects, such as CDATA marks or a semicolon, is not JSON.
    objects = script[script.find("{") : script.rfind("}") + 1]
    with suppress(ValueError, RecursionError):
        json.loads(f"[{objects}]", strict=False, object_hook=note)
    return (body for body in found if isinstance(body, str))
