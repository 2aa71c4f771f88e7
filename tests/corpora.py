"""Read a file as a scan process does, and write small ones in each format."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
import zlib

from harvester.readers.corpora.compression import zstd
from harvester.readers.corpora.corpus import Corpus
from harvester.readers.formats import read_page
from harvester.scan.result import ScanResult
from harvester.sources.archives.parts import Cursor, scan_parts
from morphology.profile import load_profile
from tests.scanning import scanner

PACKINGS = {"plain": bytes, "gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd.compress}


class Read:
    """What the readers hand to the scanner."""

    def __init__(self, data, name="a.warc", start=(0, 0), max_bytes=100_000, careful=0, **fields):
        data = data.encode() if isinstance(data, str) else data
        corpus = Corpus(f"file:///{name}", "here", load_profile("fr"), max_bytes, **fields)
        self.pages = []
        self.parts = list(scan_parts(self, corpus, lambda: io.BytesIO(data), Cursor(*start), careful))
        self.failures = [one.failure for part in self.parts for one in part.readings if one.failure]
        self.skipped = {reason: count for part in self.parts for reason, count in part.skipped.items()}
        self.notices = [notice for part in self.parts for notice in part.notices]
        self.numbers = [int(name) for page in self.pages if (name := page.url.rpartition("/")[2]).isdigit()]

    def scan(self, page):
        self.pages.append(page)
        return ScanResult()

    @property
    def texts(self):
        return [read_page(page, scanner().lexicon, load_profile("fr")).text.strip() for page in self.pages]

    @property
    def dated(self):
        """Each text with its day."""
        return [(text, (page.published or "")[:10]) for text, page in zip(self.texts, self.pages, strict=True)]


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as bundle:
        for name, content in files.items():
            bundle.writestr(name, content)
    return data.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as bundle:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            bundle.addfile(member, io.BytesIO(content))
    return data.getvalue()


def xlsx(*sheets):
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def parquet(records):
    import pyarrow.parquet

    pyarrow.parquet.write_table(pyarrow.Table.from_pylist(records), data := io.BytesIO())
    return data.getvalue()


def docx(body, notes=""):
    core = (
        "<c><dcterms:created>2001-01-01</dcterms:created><dcterms:modified>2020-05-16T08:00:00Z</dcterms:modified></c>"
    )
    parts = {"word/document.xml": body, "word/footnotes.xml": notes}
    return zipped(
        {name: f"<w:document>{xml}</w:document>" for name, xml in parts.items()} | {"docProps/core.xml": core}
    )


def pdf(*pages):
    """A page is its lines, or the bytes of its content."""
    contents = [
        page
        if isinstance(page, bytes)
        else b"BT /F 11 Tf 14 TL 50 800 Td %b ET" % b" ".join(b"(%b) '" % line.encode("cp1252") for line in page)
        for page in pages
    ]
    kids = b" ".join(b"%d 0 R" % (5 + 2 * number) for number in range(len(pages)))
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [%b] /Count %d /MediaBox [0 0 595 842] >>" % (kids, len(pages)),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
        b"<< /CreationDate (D:20010101) /ModDate (D:20200516101500+02'00') >>",
    ]
    for packed in map(zlib.compress, contents):
        resources = b"/Resources << /Font << /F 3 0 R >> >>"
        objects.append(b"<< /Type /Page /Parent 2 0 R %b /Contents %d 0 R >>" % (resources, len(objects) + 2))
        objects.append(b"<< /Filter /FlateDecode /Length %d >>\nstream\n%b\nendstream" % (len(packed), packed))
    data, table = bytearray(b"%PDF-1.4\n"), [b"0000000000 65535 f \n"]
    for number, content in enumerate(objects, 1):
        table.append(b"%010d 00000 n \n" % len(data))
        data += b"%d 0 obj\n%b\nendobj\n" % (number, content)
    trailer = b"trailer\n<< /Size %d /Root 1 0 R /Info 4 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (len(table), len(data))
    return bytes(data) + b"xref\n0 %d\n%b%b" % (len(table), b"".join(table), trailer)
