"""XML of any length as a run of events. Nothing outside the file is fetched."""

import re
from collections.abc import Iterator
from html.entities import html5
from itertools import chain
from typing import BinaryIO, NamedTuple
from xml.parsers import expat

from harvester.readers.corpora.transcoding import chunks_of
from harvester.readers.refusal import MAX_TEXT, Refusal, check_size

MAX_DEPTH = 500
_LONGEST_TAG = MAX_TEXT
_LONGEST_ENTITY = 10_000
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")
_DECLARATION = re.compile(r"<\?xml\s[^>]{0,200}>")
_ROOT = "_"
_CONTROL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Corpora made by scripts are full of `R&D` and `<3`.
_BARE = re.compile(r"&(?!#?[\w.-]+;)|<(?=[\s\d=<>-])")
_CDATA = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))", re.DOTALL)


class Start(NamedTuple):
    tag: str
    """Names are in lower case, without their prefix."""
    attributes: dict[str, str]


class End(NamedTuple):
    tag: str


Event = Start | End | str


def events_of(stream: BinaryIO) -> Iterator[Event]:
    """What stands before a fault is given first. An empty text follows each chunk, as a sign of life."""
    stream.seek(0)
    declared = _DECLARED.search(stream.read(200))
    parser, in_cdata = _Parser(), False
    try:
        for chunk in _under_one_root(chunks_of(stream, declared[1].decode() if declared else None)):
            chunk, in_cdata = _mended(chunk, in_cdata)
            yield from parser.feed(chunk)
            yield ""
        yield from parser.feed("", is_last=True)
    except expat.ExpatError as error:
        if "amplification" in str(error):
            raise Refusal("too-large", "its entities expand to too much") from None
        yield from parser.events
        raise Refusal("damaged-archive", f"XML: {error}") from None


def _under_one_root(chunks: Iterator[str]) -> Iterator[str]:
    """Corpora are often documents put end to end. One that has a DOCTYPE is left as it is."""
    first = next(chunks).lstrip()
    if "<!DOCTYPE" in first:
        return chain([first], chunks)
    return chain([f"<{_ROOT}>"], (_DECLARATION.sub("", chunk) for chunk in chain([first], chunks)), [f"</{_ROOT}>"])


def _mended(chunk: str, in_cdata: bool) -> tuple[str, bool]:
    """Also says whether the chunk ends inside a CDATA section, in which nothing is escaped."""
    opening = "<![CDATA[" * in_cdata
    pieces = _CDATA.split(opening + _CONTROL.sub(" ", chunk))
    pieces[::2] = [_BARE.sub(lambda bare: f"&#{ord(bare[0])};", piece) for piece in pieces[::2]]
    return "".join(pieces)[len(opening) :], len(pieces) > 1 and not pieces[-2].endswith("]]>")


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


class _Parser:
    def __init__(self) -> None:
        self.events: list[Event] = []
        self._depth = self._unparsed = self._characters = 0
        self._expat = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        # With a DTD that it does not read, expat passes on `&eacute;` instead of stopping at it.
        parser.UseForeignDTD(True)
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.SkippedEntityHandler = lambda name, _: self._text(html5.get(f"{name};", " "))
        parser.EntityDeclHandler = self._check_entity

    def feed(self, chunk: str, *, is_last: bool = False) -> list[Event]:
        self.events, self._characters = [], 0
        self._expat.Parse(chunk.encode(errors="replace"), is_last)
        self._unparsed = 0 if self.events else self._unparsed + len(chunk)
        check_size(self._unparsed, _LONGEST_TAG, "characters in a tag or a comment")
        return self.events

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise Refusal("too-deep", f"more than {MAX_DEPTH} elements within one another")
        if name != _ROOT:
            self.events.append(Start(_local(name), {_local(key): value for key, value in attributes.items()}))

    def _end(self, name: str) -> None:
        self._depth -= 1
        if name != _ROOT:
            self.events.append(End(_local(name)))

    def _text(self, text: str) -> None:
        self._characters += len(text)
        check_size(self._characters, MAX_TEXT, "characters from its entities")
        self.events.append(text)

    @staticmethod
    def _check_entity(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value and not is_parameter and (len(value) > _LONGEST_ENTITY or len(re.findall(r"&\w|<", value)) > 4):
            raise Refusal("too-large", f"the entity {name[:40]} expands to too much")
