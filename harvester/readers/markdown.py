"""Markdown, as static site generators extend it, to HTML."""

import re

import pyromark

_OPTIONS = (
    pyromark.Options.ENABLE_TABLES
    | pyromark.Options.ENABLE_FOOTNOTES
    | pyromark.Options.ENABLE_STRIKETHROUGH
    | pyromark.Options.ENABLE_TASKLISTS
    | pyromark.Options.ENABLE_HEADING_ATTRIBUTES
)
_FRONT_MATTER = re.compile(
    r"\s{0,9}(---|\+\+\+) *\n(?=\s{0,9}[\w\"#-]+.{0,80}[:=]|#)((?s:.*?))\n(?:\1|\.\.\.) *(?:\n|\Z)"
)
# MkDocs indents the body of a note or a tab, which CommonMark would take for code.
_ADMONITION = re.compile(r"\n(?:!!!|\?\?\?\+?|===) [^\n\"]*+\"?([^\n\"]*+).*((?:\n(?: {4}.*|\t.*| *$))*+)", re.M)
_INDENT = re.compile(r"\n(?: {4}|\t)")
_HIGHLIGHT = re.compile(r"\{(?:%-?|\{[<%]) *(?:end|/)?(?:highlight|codeblock)\b[^{}\n]{0,200}\}\}?")
_TEMPLATE_TAG = re.compile(r"\{(?:%[^{}\n]{0,500}%|\{[<%][^{}]{0,500}\}|: ?[^{}\n]{0,200})\}")
_NESTING = 3


def split_front_matter(text: str) -> tuple[str, str]:
    text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    found = _FRONT_MATTER.match(text)
    return (found[2], text[found.end() :]) if found else ("", text)


def to_html(text: str) -> bytes:
    text = f"\n{text}"
    for _ in range(_NESTING):
        text, notes = _ADMONITION.subn(_unindent, text)
        if not notes:
            break
    if "{" in text:
        text = _TEMPLATE_TAG.sub("", _HIGHLIGHT.sub("\n```\n", text))
    return pyromark.html(text, options=_OPTIONS).encode()


def _unindent(note: re.Match[str]) -> str:
    body = _INDENT.sub("\n", note[2])
    return f"\n\n{note[1]}\n{body}\n"
