"""The pages of a WARC or WET file. A broken record is reported, and reading goes on with the next whole one."""

import gzip
import io
from collections.abc import Generator, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import BinaryIO

from fastwarc.warc import ArchiveIterator, WarcRecord, WarcRecordType

from harvester.readers.corpora.compression import DAMAGE, GZIP, decompressed, peek
from harvester.readers.corpora.corpus import Corpus, Entry, given
from harvester.readers.corpora.warc.boundaries import VERSION, next_record
from harvester.readers.corpora.warc.payload import page_of
from harvester.readers.corpora.warc.wet import skimmed
from harvester.readers.page import Failure

_WITH_A_PAGE = (WarcRecordType.response, WarcRecordType.resource, WarcRecordType.conversion)
_BLOCK = 1 << 20


class _Broken(Exception):
    pass


def warc_entries(raw: BinaryIO, corpus: Corpus) -> Iterator[Entry]:
    head = peek(raw, len(VERSION))
    mark = next((mark for mark in (GZIP, VERSION) if head.startswith(mark)), None)
    start: int | None = (yield from skimmed(raw, corpus)) if mark == GZIP else 0
    while start is not None:
        raw.seek(start)
        damage = yield from _until_damage(raw if mark else decompressed(raw), corpus)
        if damage is None:
            return
        whole, last, cause = damage
        raw.seek(start + last)
        by_members = last > 0 and raw.read(len(GZIP)) == GZIP
        following = next_record(raw, start + last + 1, mark or GZIP)
        yield given(Failure(corpus.url, "damaged-archive", f"{cause}; the whole records were read"))
        if following is None and mark != VERSION and not by_members:
            # Compressed as one stream, it has no boundary to jump to.
            raw.seek(start)
            yield from _leniently(decompressed(raw), corpus, skip=whole)
        start = following


def _until_damage(stream: BinaryIO, corpus: Corpus) -> Generator[Entry, None, tuple[int, int, str] | None]:
    """Returns how many records were given, where the last one starts from the stream's position, and what is wrong."""
    origin = stream.tell()
    count, last = 0, 0
    try:
        for record in ArchiveIterator(stream, parse_http=False):
            last = max(record.stream_pos - origin, 0)
            count += 1
            yield _entry(record, corpus)
    except (_Broken, *DAMAGE) as error:
        return count, last, str(error)
    if not (count or origin):
        return count, last, "it holds no record"
    return (count, last, "it is cut short") if _is_cut(stream, origin + last) else None


def _is_cut(stream: BinaryIO, last_member: int) -> bool:
    """fastwarc says nothing of a gzip member that stops before its first line."""
    if isinstance(stream, io.BufferedReader | io.BytesIO) and stream.tell() - last_member < _BLOCK:
        stream.seek(last_member)
        if (tail := stream.read()).startswith(GZIP):
            try:
                with gzip.open(io.BytesIO(tail)) as rest:
                    rest.seek(0, io.SEEK_END)
            except EOFError:
                return True
            except DAMAGE:
                return False
    return False


def _leniently(stream: BinaryIO, corpus: Corpus, skip: int) -> Iterator[Entry]:
    with suppress(*DAMAGE):
        for record in islice(ArchiveIterator(stream, parse_http=False, quirks_mode=True), skip, None):
            with suppress(_Broken):
                yield _entry(record, corpus)


def _entry(record: WarcRecord, corpus: Corpus) -> Entry:
    """Reads the record to its end, so that one that is cut short is known before it is given."""
    headers, size = record.headers, record.content_length
    if not size and (headers.get("Content-Length") or "").strip() != "0":
        raise _Broken("a record has no length")
    if reason := _unwanted(record, corpus):
        if record.consume() < size:
            raise _Broken("a record is cut short")
        return given(reason)
    block = record.reader.read()
    if len(block) < size:
        raise _Broken("a record is cut short")
    return partial(page_of, {name.lower(): value for name, value in headers.items()}, block, corpus)


def _unwanted(record: WarcRecord, corpus: Corpus) -> str:
    languages = record.headers.get("WARC-Identified-Content-Language")
    if languages and corpus.languages.isdisjoint(languages.replace(" ", "").split(",")):
        return "other-language"
    if record.record_type not in _WITH_A_PAGE:
        return "not-a-page"
    return "too-large" if record.content_length > corpus.max_bytes + (1 << 16) else ""
