"""MediaWiki's XML dumps: the prose of each revision of the articles and of the talk pages."""

import re
from functools import partial
from typing import BinaryIO
from urllib.parse import quote

import mwparserfromhell
from mwparserfromhell.nodes import ExternalLink, Heading, Node, Tag, Template, Text, Wikilink
from mwparserfromhell.wikicode import Wikicode

from harvester.readers.corpora.corpus import BUSY, Corpus, Entries, Found
from harvester.readers.corpora.markup import Start, events_of
from harvester.readers.corpora.provenance import text_page
from harvester.readers.dates import parse_date

_FIELDS = frozenset({"base", "title", "ns", "timestamp", "model", "text"})
_REDIRECT = re.compile(r"\s*#\w+\s*:?\s*\[\[")
_NOT_PROSE = frozenset(
    {"ref", "references", "code", "tt", "pre", "source", "syntaxhighlight", "math", "chem", "gallery", "timeline"}
    | {"score", "graph", "imagemap", "mapframe", "templatedata", "hiero"}
)
_BLOCKS = frozenset({"br", "li", "dd", "dt", "td", "th", "tr", "table", "p", "div", "blockquote", "hr"})
_MARKS = re.compile(r"'{2,}|__[A-Z_]+__")
_NAMESPACE = re.compile(r"[^:]{2,30}:\S")


def mediawiki_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    fields, tag = dict[str, str](), ""
    for event in events_of(stream):
        if isinstance(event, Start):
            if (tag := event.tag) in _FIELDS:
                fields[tag] = ""
        elif not isinstance(event, str):
            tag = ""
            if event.tag == "revision":
                yield partial(_revision, dict(fields), corpus)
        elif not event:
            yield BUSY
        elif tag in _FIELDS and len(fields[tag]) <= corpus.max_bytes:
            fields[tag] += event


def _revision(fields: dict[str, str], corpus: Corpus) -> Found:
    source, title, namespace = fields.get("text", ""), fields.get("title", ""), fields.get("ns", "0").strip()
    # Talk namespaces have odd numbers.
    is_prose = namespace == "0" or namespace.endswith(tuple("13579"))
    if not is_prose or fields.get("model", "wikitext") != "wikitext" or _REDIRECT.match(source):
        return "not-a-page"
    if len(source) > corpus.max_bytes:
        return "too-large"
    try:
        # Bold and italics are often unbalanced, which makes the parser give up on what surrounds them.
        text = _MARKS.sub("", _prose(mwparserfromhell.parse(source, skip_style_tags=True)))
    except (RecursionError, mwparserfromhell.parser.ParserError):
        return "too-deep"
    name, base = title.replace(" ", "_"), fields.get("base", "").rpartition("/")[0]
    address = f"{base}/{quote(name, safe='/:(),')}" if base else ""
    published = parse_date(fields.get("timestamp", ""), corpus.profile)
    return text_page(text, corpus, f"title={name}", address=address, published=published)


def _prose(code: Wikicode | None) -> str:
    return "".join(map(_shown, code.nodes)) if code else ""


def _shown(node: Node) -> str:
    if isinstance(node, Text):
        return str(node)
    if isinstance(node, Wikilink):
        # Files, categories and other languages are no part of the sentence.
        return "" if _NAMESPACE.match(str(node.title)) else _prose(node.text or node.title)
    if isinstance(node, ExternalLink):
        return _prose(node.title)
    if isinstance(node, Heading):
        return f"\n{_prose(node.title)}\n"
    if isinstance(node, Tag):
        name = str(node.tag).strip().lower()
        edge = "\n" * (name in _BLOCKS)
        return "" if name in _NOT_PROSE else edge + _prose(node.contents) + edge
    return " " if isinstance(node, Template) else node.__strip__(normalize=True) or ""
