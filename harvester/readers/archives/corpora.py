"""The pages of a corpus in JSON Lines (OSCAR, FineWeb, Wikimedia's search dumps) or in one long text file."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any, BinaryIO
from urllib.parse import quote

from harvester.errors import TaskError
from harvester.readers.archives.archive import Archive, Entry, given
from harvester.readers.archives.compression import DAMAGE
from harvester.readers.archives.provenance import date_of, origin_of
from harvester.readers.lines import lines_of
from harvester.readers.page import Failure, Page, timestamp
from morphology.decoding import decode

TEXT_PART = 50_000
"""A long text is scanned in pages of about this many bytes."""
PROBED_LINES = 50

_ADDRESSES = ("url", "metadata.url", "meta.url", "warc_headers.warc-target-uri")
_DATES = ("date", "timestamp", "metadata.date", "warc_headers.warc-date")
_LANGUAGES = ("language", "lang", "metadata.identification.label")
_PLAIN = "text/plain; charset=utf-8"


def json_entries(stream: BinaryIO, archive: Archive) -> Iterator[Entry]:
    probed: list[bytes] | None = []
    for number, line in _lines(stream, archive):
        if isinstance(line, Failure):
            yield given(line)
        elif line.strip():
            if probed is not None:
                probed = None if _has_text(line, archive) else [*probed, line]
            if probed and len(probed) == PROBED_LINES:
                break
            yield partial(_document, line, number, archive)
    if probed:
        raise TaskError("no-text-field", _advice(probed, archive))


def text_entries(stream: BinaryIO, archive: Archive) -> Iterator[Entry]:
    part, first = bytearray(), 1

    def page() -> Entry:
        url = f"{archive.url}#line={first}"
        return given(Page(url, archive.site, bytes(part), timestamp(), "text/plain", index=archive.index))

    for number, line in _lines(stream, archive):
        if isinstance(line, Failure):
            yield given(line)
            continue
        part += line
        # At a paragraph's end if one comes soon.
        if len(part) >= (2 * TEXT_PART if line.strip() else TEXT_PART):
            yield page()
            part, first = bytearray(), number + 1
    if part:
        yield page()


def _lines(stream: BinaryIO, archive: Archive) -> Iterator[tuple[int, bytes | Failure]]:
    number = 0
    try:
        for number, line in enumerate(lines_of(stream, archive.max_bytes), 1):
            yield (
                number,
                line or Failure(f"{archive.url}#line={number}", "too-large", f"over {archive.max_bytes:,} bytes"),
            )
    except DAMAGE as error:
        yield number, Failure(archive.url, "damaged-archive", f"{error}; {number:,} lines were read")


def _parsed(line: bytes) -> dict[str, Any] | None:
    try:
        record = json.loads(decode(line), strict=False)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _field(record: dict[str, Any], *paths: str) -> str | None:
    """The first of these fields that holds text; a dot goes into a nested object."""
    for path in paths:
        value: Any = record.get(path)
        if value is None and "." in path:
            value = record
            for name in path.split("."):
                value = value.get(name) if isinstance(value, dict) else None
        if isinstance(value, str):
            return value
    return None


def _text(record: dict[str, Any], archive: Archive) -> str | None:
    # OSCAR calls it `content`.
    return _field(record, *(("text", "content") if archive.text_field == "text" else (archive.text_field,)))


def _has_text(line: bytes, archive: Archive) -> bool:
    return _text(_parsed(line) or {}, archive) is not None


def _advice(lines: list[bytes], archive: Archive) -> str:
    names = sorted({name for line in lines for name in _parsed(line) or ()})
    if not names:
        return "its lines are not JSON objects"
    return f"no field {archive.text_field!r}: give one of {', '.join(names[:12])} with --text-field"


def _document(line: bytes, number: int, archive: Archive) -> Page | Failure | str:
    record = _parsed(line)
    if record is None:
        return Failure(archive.url, "damaged-archive", f"line {number:,} is not a JSON object; the others were read")
    if (text := _text(record, archive)) is None:
        return "not-a-page"
    code = (_field(record, *_LANGUAGES) or "").lower().replace("_", "-").partition("-")[0]
    if len(code) in (2, 3) and code not in archive.languages | {"und", "mul"}:
        return "other-language"
    url, site = origin_of(_field(record, *_ADDRESSES) or _wikipedia_url(record), f"line={number}", archive)
    fetched_at = date_of(_field(record, *_DATES)) or timestamp()
    return Page(url, site, text.encode(errors="replace"), fetched_at, _PLAIN, index=archive.index)


def _wikipedia_url(record: dict[str, Any]) -> str:
    wiki, title = _field(record, "wiki") or "", _field(record, "title")
    if not (title and wiki.endswith("wiki") and len(wiki) <= 7) or record.get("namespace"):
        return ""
    return f"https://{wiki.removesuffix('wiki')}.wikipedia.org/wiki/{quote(title.replace(' ', '_'), errors='replace')}"
