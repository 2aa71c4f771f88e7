"""A long text, cut into pages that are each about as long as a long article."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from harvester.readers.corpora.compression import DAMAGE
from harvester.readers.corpora.corpus import Corpus, Entries, given
from harvester.readers.corpora.provenance import text_page
from harvester.readers.lines import lines_of
from harvester.readers.page import Failure, Page, timestamp

PART = 50_000
"""About this many bytes make a page."""

# The rest of a word that is cut by the end of a printed page comes after that page's footer.
_CUT_WORD = re.compile(rb"(?<=\n)[^\n]{1,200}(?:-|\xad)[ \r]*\n(?:[^\n]{0,200}\n){0,8}\Z")
_TAIL = 2000


def text_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    for part in _parts(numbered_lines(stream, corpus)):
        if isinstance(part, Failure):
            yield given(part)
        else:
            url = f"{corpus.url}#line={part[0]}"
            yield given(Page(url, corpus.site, part[1], timestamp(), "text/plain", index=corpus.index))


def prose_entries(lines: Iterable[str], corpus: Corpus, published: str | None = None, name: str = "") -> Entries:
    """The pages of a text that a reader took out of its format. `name` tells it from the file's other texts."""
    encoded = enumerate((line.encode(errors="replace") for line in lines), 1)
    for number, part in enumerate(_parts(encoded), 1):
        if not isinstance(part, Failure) and part[1].strip():
            place = ":".join(filter(None, [name, f"part={number}" * (number > 1)]))
            yield given(text_page(part[1].decode(), corpus, place, published=published))


def numbered_lines(stream: BinaryIO, corpus: Corpus) -> Iterator[tuple[int, bytes | Failure]]:
    number = 0
    stream.seek(0)
    try:
        for number, line in enumerate(lines_of(stream, corpus.max_bytes), 1):
            yield (
                number,
                line or Failure(f"{corpus.url}#line={number}", "too-large", f"over {corpus.max_bytes:,} bytes"),
            )
    except DAMAGE as error:
        yield number, Failure(corpus.url, "damaged-archive", f"{error}; {number:,} lines were read")


def _parts(lines: Iterable[tuple[int, bytes | Failure]]) -> Iterator[tuple[int, bytes] | Failure]:
    """Each with the number of its first line. Cursors count them, so their number cannot change."""
    part, first, size = bytearray(), 1, 0
    for number, line in lines:
        if isinstance(line, Failure):
            yield line
            continue
        part += line
        size += len(line)
        # At a paragraph's end if one comes soon.
        if size >= (2 * PART if line.strip() else PART):
            cut = _CUT_WORD.search(part, len(part) - _TAIL)
            end = cut.start() if cut else len(part)
            yield first, bytes(part[:end])
            part, first, size = part[end:], number + 1 - part.count(b"\n", end), 0
    if part:
        yield first, bytes(part)
