"""What a body is, and how it is encoded. Its bytes are believed before its name and its header."""

import re
from enum import Enum, auto

from harvester.readers.containers import Content
from harvester.readers.refusal import Refusal
from morphology.decoding import decode

HEAD = 4096
_FIRST_BYTES = 1024

SIGNATURES = {
    b"%PDF-": "PDF",
    b"%!PS": "PostScript",
    b"{\\rtf": "RTF",
    b"PK\x03\x04": "ZIP, or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"GIF87a": "GIF",
    b"GIF89a": "GIF",
}
_SIGNATURE = re.compile(rb"\s{0,64}(%b)" % b"|".join(map(re.escape, SIGNATURES)))
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1A), *range(0x1C, 0x20)])
_NOT_PROSE = re.compile(r"(?:application|text)/(?:[\w.-]+\+)?(?:x-)?(?:json|javascript|ecmascript|css)\b")

_CHARSET = re.compile(r"""charset\s*=\s*["']?\s*([\w:.-]+)""")
_CHARSET_TAG = re.compile(
    rb"""<(?:meta\s[^<>]{0,200}?charset|\?xml\s[^<>]{0,200}?encoding)\s{0,9}=[\s"']{0,9}([\w:.-]+)""", re.I
)

_DOCUMENT = re.compile(rb"(?:\s+|<!--.*?-->)*+<(?:!doctype\s|\?xml\s|(?:html|head|body|meta|title)[\s>])", re.I | re.S)
_ELEMENT = re.compile(rb"</(?:p|div|a|span|h[1-6]|li|td|b|i|em|strong|script|style|title)>|<(?:p|br|html)[ />]", re.I)
_FRONT_MATTER = re.compile(rb"(?:---|\+\+\+)\r?\n[\w-]+ ?[:=]")
_FENCE_OR_HEADING = re.compile(rb"\n(?:```|#{1,4} \w)")
_LINK = re.compile(rb"\](?<=\w\])\([\w/#.]")
_MARKDOWN_NAME = re.compile(r"\.(?:md|markdown|mdown|mkd|mdx|rmd|qmd)(?:\.gz)?$")
_XHTML_NAME = re.compile(r"\.(?:xhtml|xht|xml)(?:\.gz)?$")
_HTML_NAME = re.compile(r"\.[sx]?html?(?:\.gz)?$")
_TEXT_NAME = re.compile(r"\.te?xt(?:\.gz)?$")


class Syntax(Enum):
    HTML = auto()
    XHTML = auto()
    MARKDOWN = auto()
    TEXT = auto()


def as_utf8(content: Content) -> bytes:
    """The body in UTF-8. Refuses what is not text."""
    body = content.body
    if signature := _SIGNATURE.match(body):
        raise Refusal("binary", SIGNATURES[signature[1]])
    if _NOT_PROSE.match(content.content_type.lower()) and not _DOCUMENT.match(body, 0, HEAD):
        raise Refusal("not-prose", content.content_type[:80])
    # Zero bytes are looked for first, since UTF-16 without an accent would pass for valid UTF-8.
    if body.startswith((b"\xff\xfe", b"\xfe\xff")) or body.find(0, 0, HEAD) >= 0:
        _refuse_binary(decode(body[:HEAD], "cp1252").encode(errors="replace"))
        return _transcoded(content)
    _refuse_binary(body[:_FIRST_BYTES])
    try:
        body.decode()
    except UnicodeDecodeError:
        return _transcoded(content)
    return body.removeprefix(b"\xef\xbb\xbf")


def _transcoded(content: Content) -> bytes:
    return decode(content.body, _declared_charset(content)).encode(errors="replace")


def _refuse_binary(head: bytes) -> None:
    """One byte in ten of compressed data is a control character; a text may have a stray one."""
    if len(head) - len(head.translate(None, _CONTROLS)) > 2 + len(head) // 50:
        raise Refusal("binary", "control characters")


def _declared_charset(content: Content) -> str | None:
    """The body is not valid UTF-8, so a header that says UTF-8 gives way to what the page declares."""
    header = _CHARSET.search(content.content_type.lower())
    if header and not header[1].startswith("utf"):
        return header[1]
    tag = _CHARSET_TAG.search(content.body, 0, 16 * HEAD)
    return tag[1].decode() if tag else None


def syntax_of(source: bytes, content_type: str, url: str) -> Syntax:
    head, media_type = source[:HEAD], content_type.lower()
    name = url.lower().partition("#")[0].partition("?")[0][-20:]
    if not _DOCUMENT.match(head):
        if "markdown" in media_type or ("html" not in media_type and _MARKDOWN_NAME.search(name)):
            return Syntax.MARKDOWN
        if not _has_markup(source, media_type, name):
            return Syntax.MARKDOWN if _looks_like_markdown(head) else Syntax.TEXT
    is_xml = "xml" in media_type or b"<?xml" in head[:100] or _XHTML_NAME.search(name)
    return Syntax.XHTML if is_xml else Syntax.HTML


def _looks_like_markdown(head: bytes) -> bool:
    return bool(_FRONT_MATTER.match(head) or _FENCE_OR_HEADING.search(b"\n" + head) or _LINK.search(head))


def _has_markup(source: bytes, media_type: str, name: str) -> bool:
    """A text may speak of tags, so it must also begin with one to be taken for HTML."""
    if "ml" in media_type.partition(";")[0] or (
        not media_type and (_HTML_NAME.search(name) or _XHTML_NAME.search(name))
    ):
        return b"<" in source
    head = source[:HEAD]
    if head.lstrip().startswith(b"<"):
        return bool(_ELEMENT.search(source, 0, 16 * HEAD))
    called_text = "plain" in media_type or _TEXT_NAME.search(name)
    return not called_text and not _looks_like_markdown(head) and bool(_ELEMENT.search(head))
