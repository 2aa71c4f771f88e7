"""Tell a file's format from its first bytes, and from its name where they leave a doubt."""

import re
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import BinaryIO, cast

from harvester.readers.corpora.compression import DAMAGE, GZIP, decompressed, first_bytes, peek
from harvester.readers.corpora.corpus import Corpus, Entries, Notice, Reader, given
from harvester.readers.corpora.marked.press_marks import is_press_html, is_press_text
from harvester.readers.corpora.spooling import from_the_disk
from harvester.readers.corpora.tables.names import is_text_name
from harvester.readers.lines import wide_encoding
from harvester.readers.names import advice_for, extension_of
from harvester.readers.page import Failure, Page, timestamp
from harvester.readers.refusal import Refusal, check_size

HEAD = 250_000
"""The bytes that are looked at. A text that is longer is cut into pages."""
_START = 8192


def _lazy(module: str, function: str) -> Reader:
    """A reader's libraries are imported when its format is met."""

    def read(stream: BinaryIO, corpus: Corpus) -> Entries:
        return cast(Reader, getattr(import_module(f"{__package__}.{module}"), function))(stream, corpus)

    return read


_WARC = _lazy("warc.records", "warc_entries")
_TAR = _lazy("bundles", "tar_entries")
_ZIP = partial(from_the_disk, _lazy("zipped", "zipped_entries"))
_PDF = partial(from_the_disk, _lazy("documents.pdf", "pdf_entries"))
_PARQUET = partial(from_the_disk, _lazy("tables.parquet", "parquet_entries"))
_FEED = _lazy("feeds", "feed_entries")
_TEXT = _lazy("text", "text_entries")
_CSV = _lazy("tables.delimited", "delimited_entries")
_JSON = _lazy("tables.json", "json_entries")
_JSON_LINES = _lazy("tables.json", "json_lines_entries")
_XML = _lazy("marked.xml", "xml_entries")
_MEDIAWIKI = _lazy("marked.mediawiki", "mediawiki_entries")
_CONLLU = _lazy("marked.conllu", "conllu_entries")
_VERTICAL = _lazy("marked.vertical", "vertical_entries")
_PRESS_HTML = _lazy("marked.press", "press_html_entries")
_PRESS_TEXT = _lazy("marked.press", "press_text_entries")
_RTF = _lazy("documents.rtf", "rtf_entries")
_MBOX = _lazy("documents.mbox", "mbox_entries")
_SUBTITLES = _lazy("documents.subtitles", "subtitle_entries")

_BY_SIGNATURE: dict[bytes, Reader] = {
    b"WARC/": _WARC,
    b"PK\x03\x04": _ZIP,
    b"%PDF-": _PDF,
    b"PAR1\x15": _PARQUET,
    b"{\\rtf": _RTF,
}
_BY_EXTENSION: dict[str, Reader] = {
    **dict.fromkeys(["csv", "tsv", "tab"], _CSV),
    **dict.fromkeys(["conllu", "conll", "cupt"], _CONLLU),
    **dict.fromkeys(["vrt", "vert"], _VERTICAL),
    **dict.fromkeys(["srt", "vtt", "ass", "ssa"], _SUBTITLES),
    **dict.fromkeys(["jsonl", "ndjson"], _JSON_LINES),
    "json": _JSON,
    "mbox": _MBOX,
    "parquet": _PARQUET,
    "pdf": _PDF,
}
_PAGES = frozenset({"html", "htm", "xhtml", "md", "markdown"})
_NEVER_A_PAGE = frozenset({"warc", "wet", "wat", "tar", "tgz"})

_ROOT = re.compile(rb"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>)*+<(?:\w+:)?([\w.-]+)", re.DOTALL)
_BY_ROOT = {
    **dict.fromkeys([b"rss", b"feed", b"rdf", b"urlset", b"sitemapindex"], _FEED),
    **dict.fromkeys([b"tei", b"tei.2", b"teicorpus"], _XML),
    b"mediawiki": _MEDIAWIKI,
}
_HTML_ROOTS = frozenset({b"html", b"head", b"body", b"meta", b"title", b"div", b"p", b"svg"})
_JSON_FEED = re.compile(rb"\{.{0,500}?jsonfeed\.org", re.DOTALL)
_JSON_START = re.compile(rb'(?:\[\s*)?\{\s*"[^"\n]*"\s*:')
_OBJECT_A_LINE = re.compile(rb"\{[^\r\n]*\}[ \t]*[\r\n]\s*\{")
_MAILBOX = re.compile(rb"From \S+ .*\d\d:\d\d.*\r?\n[\w-]+:")
_CUE = re.compile(rb"WEBVTT\b|\[Script Info\]|\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->")
_CONLLU_START = re.compile(rb"(?:#.*\n|\r?\n)*+1(?:-\d)?\t[^\t\n ]+(?:\t[^\t\n]*){6,12}\n[12](?:-\d)?\t[^\t\n ]+\t")
_TOKEN_LINE = re.compile(rb"<.*>|#.*|\S+(?:\t[^\t ]*(?: [^\t ]*)?)*|\S+(?: [A-Z_][\w:$+-]*| [.,:]){1,3}")
_PUNCTUATION_LINE = re.compile(rb"\n[.,!?](?:[\t\r\n]| [A-Z_.,])")
_HEADER_CELL = re.compile(r'"?([\w .-]{0,40})"?')


def reader_of(raw: BinaryIO, name: str, max_bytes: int) -> Reader | None:
    """None for a file that is one page. `name` may be a URL."""
    # A WARC whose first record is the broken one still has the others.
    if name.endswith((".warc.gz", ".wet.gz")) and peek(raw, 3) == GZIP:
        return _WARC
    head, extension = first_bytes(raw, HEAD), extension_of(name)
    if head[257:262] == b"ustar":
        return _TAR
    is_long = len(head) >= min(HEAD, max_bytes + 1)
    if wide := wide_encoding(head[:64]):
        head = head.decode(wide, errors="ignore").encode()
    head = head.lstrip(b"\xef\xbb\xbf \t\r\n")
    for signature, reader in _BY_SIGNATURE.items():
        if head.startswith(signature):
            return reader
    if not head or advice_for(name, head):
        return None
    found = _of_markup(head, extension) if head.startswith(b"<") else _of_text(head, extension)
    is_text = extension == "txt" and (is_long or not name.lower().endswith((".txt", ".gz")))
    return found or (_TEXT if is_text else None)


def _of_markup(head: bytes, extension: str) -> Reader | None:
    found = _ROOT.match(head)
    root = found[1].lower() if found else b""
    if root in _BY_ROOT:
        return _BY_ROOT[root]
    if is_press_html(head):
        return _PRESS_HTML
    if root == b"html" or extension in _PAGES:
        return None
    if extension in ("vrt", "vert") or _is_vertical(head):
        return _VERTICAL
    is_xml = extension in ("xml", "tei") or head.startswith((b"<?xml", b"<doc "))
    return _XML if is_xml and root not in _HTML_ROOTS else None


def _of_text(head: bytes, extension: str) -> Reader | None:
    if extension in _PAGES:
        return None
    if _JSON_FEED.match(head):
        return _FEED
    if _JSON_START.match(head) and extension not in ("jsonl", "ndjson"):
        return _JSON_LINES if _OBJECT_A_LINE.match(head) else _JSON
    if extension in ("jsonl", "ndjson") and head.startswith(b"["):
        return _JSON
    tests: list[tuple[Callable[[bytes], object], Reader]] = [
        (_MAILBOX.match, _MBOX),
        (_CUE.match, _SUBTITLES),
        (_CONLLU_START.match, _CONLLU),
        (_has_header, _CSV),
        (_is_vertical, _VERTICAL),
    ]
    found = next((reader for test, reader in tests if test(head[:_START])), None) or _BY_EXTENSION.get(extension)
    return found or (_PRESS_TEXT if is_press_text(head) else None)


def _is_vertical(head: bytes) -> bool:
    """A word list also has a token a line, but no punctuation."""
    if not _PUNCTUATION_LINE.search(head, 0, _START):
        return False
    lines = [line for line in map(bytes.strip, head[:_START].splitlines()) if line]
    return sum(len(line) < 500 and bool(_TOKEN_LINE.fullmatch(line)) for line in lines) >= 0.95 * len(lines) - 1 >= 2


def _has_header(head: bytes) -> bool:
    """Spreadsheets also save tables as `.txt`."""
    line = head.splitlines()[0].decode(errors="replace")
    cells = [_HEADER_CELL.fullmatch(cell) for cell in re.split(r"[\t;|]|,(?! )", line)]
    return len(cells) > 1 and all(cells) and any(is_text_name(cell[1]) for cell in cells if cell)


def entries_of(raw: BinaryIO, corpus: Corpus) -> Entries:
    """The entries of any file. Raises `Refusal` if none of it can be read."""
    reader = reader_of(raw, corpus.url, corpus.max_bytes) or page_entries
    if reader is _WARC:
        yield from reader(raw, corpus)
        return
    has_begun = False
    try:
        for entry in reader(decompressed(raw), corpus):
            has_begun |= not isinstance(entry, Notice)
            yield entry
    except Refusal as refusal:
        if not has_begun or refusal.reason.endswith("-field"):
            raise
        yield given(Failure(corpus.url, refusal.reason, f"{refusal.detail}; what stands before was read"))
    except DAMAGE as error:
        yield given(Failure(corpus.url, "damaged-archive", f"{error}; what stands before was read"))


def page_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    stream.seek(0)
    body = stream.read(corpus.max_bytes + 1)
    if advice := advice_for(corpus.url, body):
        raise Refusal("unsupported-format", advice)
    if extension_of(corpus.url) in _NEVER_A_PAGE:
        raise Refusal("not-an-archive", "it is not WARC or tar" if body else "it is empty or corrupt")
    check_size(len(body), corpus.max_bytes, "bytes, which is --max-bytes")
    yield given(Page(corpus.url, corpus.site, body, timestamp(), index=corpus.index))
