"""A mailbox in mbox format: each mail is a page."""

import re
from functools import partial
from typing import BinaryIO

from harvester.readers.containers import parse_message, text_part
from harvester.readers.corpora.corpus import Corpus, Entries, Found, given
from harvester.readers.corpora.provenance import origin_of
from harvester.readers.corpora.text import numbered_lines
from harvester.readers.dates import parse_date
from harvester.readers.page import Failure, Page, timestamp
from harvester.readers.refusal import Refusal

_SEPARATOR = re.compile(rb"(?:\xef\xbb\xbf)?From .{1,200} (?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b.{0,20}\d:\d\d")
_PLAIN_FIRST = ("text/plain", "text/html")


def mbox_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    mail, count = bytearray(), 0
    for _, line in numbered_lines(stream, corpus):
        if isinstance(line, Failure):
            yield given(line)
        elif _SEPARATOR.match(line):
            if mail.strip():
                yield partial(_page, bytes(mail), count := count + 1, corpus)
            mail = bytearray()
        # The text comes before the attachments, so a mail that is cut here loses none of it.
        elif len(mail) < corpus.max_bytes:
            mail += line
    if mail.strip():
        yield partial(_page, bytes(mail), count + 1, corpus)


def _page(mail: bytes, number: int, corpus: Corpus) -> Found:
    url, site = origin_of("", f"message={number}", corpus)
    try:
        message = parse_message(mail)
        content = text_part(message, _PLAIN_FIRST)
    except Refusal as refusal:
        return Failure(url, refusal.reason, refusal.detail)
    if not content:
        return "not-text"
    published = parse_date(str(message.get("Date", "")), corpus.profile)
    return Page(url, site, content.body, timestamp(), content.content_type, published, corpus.index)
