"""Tell an archive's format from its first bytes."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from harvester.errors import TaskError
from harvester.readers.archives.archive import Archive, Entry, is_text_name
from harvester.readers.archives.compression import DAMAGE, GZIP, decompressed, first_bytes, peek
from harvester.readers.archives.corpora import json_entries, text_entries
from harvester.readers.archives.tar import is_tar, tar_entries
from harvester.readers.lines import wide_encoding

_FEED = re.compile(
    rb"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)*+<(?:\w+:)?(?:rss|feed|RDF|urlset|sitemapindex)[\s>]"
    rb"|\{.{0,500}?jsonfeed\.org",
    re.DOTALL,
)
_JSON_NAME = re.compile(r"\.(jsonl|ndjson)(\.\w+)?$", re.IGNORECASE)


def is_archive(raw: BinaryIO, text_field: str) -> bool:
    """For a file whose name does not say so."""
    head = _head(raw)
    if head.startswith(b"WARC/") or _FEED.match(head):
        return True
    fields = (text_field.rpartition(".")[2], "content")
    return head.startswith(b'{"') and any(f'"{name}"'.encode() in head for name in fields)


def entries_of(raw: BinaryIO, archive: Archive) -> Iterator[Entry]:
    head = _head(raw)
    # A WARC whose first record is the broken one still has the others.
    if head.startswith(b"WARC/") or (archive.url.endswith((".warc.gz", ".wet.gz")) and peek(raw, 3) == GZIP):
        from harvester.readers.archives.warc import warc_entries

        return warc_entries(raw, archive)
    if is_tar(head):
        return tar_entries(decompressed(raw), archive)
    if _FEED.match(head):
        from harvester.readers.archives.feeds import feed_entries

        return feed_entries(raw, archive)
    if is_text_name(archive.url) and not head.startswith(b'{"'):
        return text_entries(decompressed(raw), archive)
    if head.startswith(b"{") or (head and _JSON_NAME.search(archive.url)):
        return json_entries(decompressed(raw), archive)
    raise TaskError("not-an-archive", "it is not WARC, tar or JSON Lines" if head else "it is empty or corrupt")


def _head(raw: BinaryIO) -> bytes:
    try:
        head = first_bytes(raw, 2048)
    except DAMAGE:
        return b""
    if is_tar(head):
        return head
    if wide := wide_encoding(head[:64]):
        head = head.decode(wide, errors="ignore").encode()
    return head.lstrip(b"\xef\xbb\xbf \t\r\n")
