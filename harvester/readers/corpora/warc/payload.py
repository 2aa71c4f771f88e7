"""The page that a WARC record holds."""

from fastwarc.warc import WarcRecord, WarcRecordType

from harvester.readers.corpora.compression import DAMAGE
from harvester.readers.corpora.corpus import Corpus
from harvester.readers.corpora.provenance import origin_of
from harvester.readers.dates import parse_date
from harvester.readers.page import Failure, Page, timestamp

_PROSE = ("text/html", "application/xhtml", "text/plain", "text/markdown", "text/x-markdown")


def page_of(headers: dict[str, str], block: bytes, corpus: Corpus) -> Page | Failure | str:
    """`headers` have lower-case names."""
    url, site = origin_of(headers.get("warc-target-uri", "").strip("<> "), headers.get("warc-record-id", ""), corpus)
    content_type = headers.get("content-type", "")
    if url.startswith(("metadata:", "dns:", "urn:")):
        return "not-a-page"
    if content_type.startswith("application/http") or (not content_type and block.startswith(b"HTTP/")):
        try:
            status, content_type, block = _response(block, corpus.max_bytes)
        except DAMAGE as error:
            return Failure(url, "bad-encoding", str(error))
        if not 200 <= status < 300:
            return "error-page"
    elif headers.get("warc-type") == "conversion" and content_type == "text/plain":
        content_type += "; charset=utf-8"
    if content_type and not content_type.lower().lstrip().startswith(_PROSE):
        return "not-text"
    if len(block) > corpus.max_bytes:
        return "too-large"
    fetched_at = parse_date(headers.get("warc-date", ""), corpus.profile) or timestamp()
    return Page(url, site, block, fetched_at, content_type, index=corpus.index)


def _response(block: bytes, max_bytes: int) -> tuple[int, str, bytes]:
    try:
        return _decoded(block, max_bytes, decode=True)
    except DAMAGE:
        # Crawlers often store the decoded body under the original headers.
        return _decoded(block, max_bytes, decode=False)


def _decoded(block: bytes, max_bytes: int, *, decode: bool) -> tuple[int, str, bytes]:
    record = WarcRecord()
    record.init_headers(WarcRecordType.response)
    record.is_http = True
    record.set_bytes_content(block)
    record.parse_http(auto_decode="all" if decode else "none", quirks_mode=True)
    headers = record.http_headers
    return headers.status_code or 0, headers.get("Content-Type") or "", record.reader.read(max_bytes + 1)
