"""The text layer of a PDF, as PDFium reads it."""

import re
import zlib
from collections.abc import Iterator
from contextlib import closing
from typing import BinaryIO

import pypdfium2

from harvester.readers.corpora.corpus import BUSY, Corpus, Entries, Notice
from harvester.readers.corpora.documents.memory import memory_limit
from harvester.readers.corpora.marked.press import document_entries
from harvester.readers.dates import parse_date
from harvester.readers.refusal import Refusal, check_size

MAX_BYTES = 256 << 20
MAX_PAGES = 20_000
MAX_STREAM = 10 << 20
"""Once inflated."""
_MAX_RESOURCE = 64 << 20
_MAX_MEMORY = 600 << 20
"""To lay out one page, which may draw a small stream any number of times."""

_STREAM = re.compile(rb">>\s*stream\r?\n?")
_IMAGE = re.compile(rb"/Subtype\s*/Image\b|/EmbeddedFile\b")
_FONT = re.compile(rb"/Length1\b|/Subtype\s*/(?:Type1C|CIDFontType0C|OpenType)\b")
_DAY = re.compile(r"(?:D:)?(\d{8})")
# PDFium joins a hyphenated line to the next, and leaves this mark. Only the lexicon can tell if the hyphen stays.
_CUT = re.compile("[\x02\ufffe](?:\r\n)?")
_PAGES_A_LOADING = 200
"""PDFium keeps what it has parsed until the document is closed."""


def pdf_entries(file: BinaryIO, corpus: Corpus) -> Entries:
    yield from _check_streams(file)
    try:
        with closing(pypdfium2.PdfDocument(file)) as document:
            count, metadata = len(document), document.get_metadata_dict()
        check_size(count, MAX_PAGES, "pages")
        days = (_DAY.match(metadata.get(name, "")) for name in ("CreationDate", "ModDate"))
        published = max(filter(None, (parse_date(day[1], corpus.profile) for day in days if day)), default=None)
        entries = document_entries(_lines(file, count), corpus, published)
        if (first := next(entries, None)) is None:
            raise Refusal("no-text", "a PDF with no text layer: run OCR on it first, as with ocrmypdf")
        yield first
        yield from entries
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise Refusal("encrypted", "a PDF with a password: save a copy without it") from None
        raise Refusal("damaged", f"PDF: {error}") from None


def _lines(file: BinaryIO, count: int) -> Iterator[str]:
    """A form feed follows each page."""
    for first in range(0, count, _PAGES_A_LOADING):
        with closing(pypdfium2.PdfDocument(file)) as document:
            for number in range(first, min(first + _PAGES_A_LOADING, count)):
                with (
                    memory_limit(_MAX_MEMORY),
                    closing(document[number]) as page,
                    closing(page.get_textpage()) as layer,
                ):
                    text = _CUT.sub("-\n", layer.get_text_range())
                yield from (f"{line}\n" for line in text.splitlines())
                yield "\f"


def _check_streams(file: BinaryIO) -> Iterator[Notice]:
    """PDFium sets no bound on what it inflates. It leaves images alone, when only the text is asked for."""
    check_size(file.seek(0, 2), MAX_BYTES, "bytes")
    file.seek(0)
    data = file.read()
    for start in _STREAM.finditer(data):
        described = data[max(start.start() - 1000, 0) : start.start()].rpartition(b" obj")[2]
        if not _IMAGE.search(described):
            limit = _MAX_RESOURCE if _FONT.search(described) else MAX_STREAM
            content: bytes | memoryview = memoryview(data)[start.end() :]
            for _ in range(described.count(b"/Fl")):
                content = _inflated(content, limit)
            yield BUSY


def _inflated(packed: bytes | memoryview, limit: int) -> bytes:
    inflater, content = zlib.decompressobj(), b""
    try:
        for start in range(0, len(packed), 1 << 14):
            content += inflater.decompress(packed[start : start + (1 << 14)])
            check_size(len(content), limit, "bytes in one stream of a PDF")
            if inflater.eof:
                break
    except zlib.error:
        pass
    return content
