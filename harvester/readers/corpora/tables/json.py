"""JSON of any shape, and JSON Lines (OSCAR, FineWeb, Wikimedia's search dumps)."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import Any, BinaryIO

import ijson

from harvester.readers.corpora.corpus import Corpus, Entries, given
from harvester.readers.corpora.tables.nesting import Event, rows_of_events, rows_of_value
from harvester.readers.corpora.tables.rows import Row, Table, table_entries
from harvester.readers.corpora.text import numbered_lines
from harvester.readers.corpora.transcoding import chunks_of
from harvester.readers.page import Failure
from harvester.readers.refusal import MAX_TEXT, Refusal, check_size
from morphology.decoding import decode

# Strings with raw line breaks are no JSON, but scripts write them.
_CONTROLS = bytes.maketrans(bytes(range(0x20)), b" " * 0x20)
# Python writes NaN for an empty cell. The end of a chunk is held back, in case one is cut there.
_NAN, _HELD = re.compile(r'": ?NaN'), 8


def json_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    return table_entries(lambda: rows_of_events(_events(stream)), corpus)


def json_lines_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    """An entry for each line that is not blank."""
    table = Table(corpus)
    if not (yield from table.survey(_rows(stream, corpus))):
        raise Refusal("no-text-field", "its lines are not JSON objects")
    for number, line in numbered_lines(stream, corpus):
        if isinstance(line, Failure):
            yield given(line)
        elif line.strip():
            yield partial(_line_entries, line, number, table, corpus)


def _events(stream: BinaryIO) -> Iterator[Event]:
    events, unparsed, rest = ijson.sendable_list(), 0, ""
    parser = ijson.basic_parse_coro(events, multiple_values=True)
    try:
        for chunk in chain(chunks_of(stream), [" " * _HELD]):
            text = _NAN.sub('":null', rest + chunk)
            text, rest = text[:-_HELD], text[-_HELD:]
            if text:
                parser.send(text.encode(errors="replace").translate(_CONTROLS))
            unparsed = 0 if events else unparsed + len(chunk)
            check_size(unparsed, MAX_TEXT, "characters in a value")
            yield from events
            events.clear()
        parser.close()
        yield from events
    except (ijson.JSONError, ValueError, ArithmeticError) as error:
        yield from events
        cause = str(error).partition("\n")[0]
        raise Refusal("damaged-archive", f"JSON: {cause}") from None
    finally:
        with suppress(ijson.JSONError):
            parser.close()


def _rows(stream: BinaryIO, corpus: Corpus) -> Iterator[Row]:
    for number, line in numbered_lines(stream, corpus):
        if isinstance(line, bytes):
            with suppress(Refusal):
                yield from rows_of_value(_parsed(line) or {}, f"line={number}")


def _line_entries(line: bytes, number: int, table: Table, corpus: Corpus) -> Entries:
    try:
        if (record := _parsed(line)) is None:
            raise Refusal("damaged-archive", "not a JSON object")
        for row in rows_of_value(record, f"line={number}"):
            yield from table.entries(row)
    except Refusal as refusal:
        yield given(Failure(corpus.url, refusal.reason, f"line {number:,}: {refusal.detail}; the others were read"))


def _parsed(line: bytes) -> dict[str, Any] | None:
    try:
        record = json.loads(decode(line), strict=False)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None
