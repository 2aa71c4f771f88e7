"""TEI and other XML corpora. An element that has a date or an address of its own, or a message's name, is a page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import BinaryIO

from harvester.readers.corpora import formats
from harvester.readers.corpora.corpus import BUSY, DEFAULT_TEXT_FIELD, Corpus, Entries, Notice
from harvester.readers.corpora.marked import elements
from harvester.readers.corpora.marked.tei_header import date_attribute, read_header
from harvester.readers.corpora.marked.texts import Metadata, Pages, role_of
from harvester.readers.corpora.marked.tokens import sentence_of
from harvester.readers.corpora.markup import Event, Start, events_of
from harvester.readers.corpora.tables import names
from harvester.readers.corpora.text import PART
from harvester.readers.refusal import Refusal

_LAYOUT = re.compile(r"(?<![ \t])[ \t]*+\n[ \t]+")
"""A line break before an indent is the file's layout, not the text's."""
_NOTHING = Metadata()
_RECORD_DEPTH = 3
"""The file, its root, and a child of that."""


def xml_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    """A short file that is not well formed is read leniently. A long one is read up to its fault."""
    try:
        if len(stream.read(formats.HEAD)) < formats.HEAD:
            yield from (BUSY for event in events_of(stream) if event == "")
    except Refusal as refusal:
        if refusal.reason != "damaged-archive":
            raise
        yield Notice(f"{refusal.detail}, so it is read as one page of HTML, without its dates", True)
        yield from formats.page_entries(stream, corpus)
        return
    yield from _Walk(events_of(stream), corpus).entries()


@dataclass(slots=True)
class _Block:
    tag: str
    own: Metadata = _NOTHING
    text: str = ""
    notes: str = ""
    """They come after the block, so as not to cut its sentences."""
    is_wanted: bool = True
    is_label: bool = False
    """It tells of a record's author or number. Neither its text nor its date is the record's."""
    is_mixed: bool = False
    """It has text of its own, so an unknown element in it is part of a sentence."""
    has_tokens: bool = False
    has_attributes: bool = False
    inline: list[str] = field(default_factory=list)
    """The elements that are open within it."""


class _Walk:
    def __init__(self, events: Iterator[Event], corpus: Corpus) -> None:
        self._events, self._corpus, self._pages = events, corpus, Pages(corpus)
        self._blocks = [_Block("", is_wanted=corpus.text_field == DEFAULT_TEXT_FIELD)]
        self._role = lru_cache(1000)(self._find_role)
        self._glued = False
        """White space before the next text is dropped."""
        self._has_reading = False
        """The choice that is open has given one."""
        self._has_text = False

    def entries(self) -> Entries:
        for event in self._events:
            if isinstance(event, Start):
                yield from self._start(event)
            elif isinstance(event, str):
                self._write(event)
                yield from self._cut() if event else [BUSY]
            else:
                yield from self._end(event.tag)
        yield from self._flush()
        if not self._has_text and (wanted := self._corpus.text_field) != DEFAULT_TEXT_FIELD:
            raise Refusal("no-text-field", f"no element or attribute {wanted!r} holds text")

    def _start(self, start: Start) -> Entries:
        (tag, attributes), block = start, self._blocks[-1]
        parent = block.inline[-1] if block.inline else block.tag
        in_prose = block.is_mixed or block.tag in elements.PARAGRAPHS or bool(block.inline)
        if tag == "teiheader":
            block.own = replace(block.own, **read_header(self._events, self._corpus))
        elif tag in elements.SILENT or (parent in elements.CHOICES and self._is_other_reading(tag)):
            self._text_within()
        elif (role := self._role(tag)) and (not in_prose or block.tag in elements.DATELINES):
            value = self._text_within().strip()
            yield from self._describe(role, date_attribute(attributes) or attributes.get("target") or value)
        elif (
            block.tag
            and not self._is_named(tag)
            and tag not in elements.BLOCKS
            and (in_prose or tag in elements.INLINE)
        ):
            self._open_inline(start)
        else:
            self._open_block(start)

    def _find_role(self, tag: str) -> str | None:
        return role_of(elements.ALIASES.get(tag, tag), self._corpus) or role_of(tag, self._corpus)

    def _is_named(self, name: str) -> bool:
        wanted = self._corpus.text_field
        return wanted != DEFAULT_TEXT_FIELD and names.is_called(name, wanted.rpartition(".")[2])

    def _is_other_reading(self, tag: str) -> bool:
        """The edited reading is taken, or else the first."""
        is_other = self._has_reading or tag in elements.UNEDITED
        self._has_reading |= not is_other
        return is_other

    def _text_within(self) -> str:
        """Takes the events up to the element's end."""
        depth, text = 1, ""
        for event in self._events:
            if isinstance(event, str):
                text += event if len(text) < 2000 else ""
            elif not (depth := depth + (1 if isinstance(event, Start) else -1)):
                break
        return text

    def _describe(self, role: str, value: str) -> Entries:
        block = self._blocks[-1]
        if not value or block.is_label or (role == "address" and not value.startswith("http")):
            return
        # In a flat list, each date opens a message.
        if role == "date" and block.own.date and block.tag not in elements.TEXTS | elements.WRAPPERS:
            yield from self._flush()
        block.own = replace(block.own, **{role: value})

    def _open_inline(self, start: Start) -> None:
        block = self._blocks[-1]
        block.inline.append(start.tag)
        if start.tag in elements.CHOICES:
            self._has_reading = False
        elif start.tag in elements.BREAKS and "no" in (start.attributes.get("break"), start.attributes.get("type")):
            block.text, self._glued = block.text.rstrip().rstrip("-¬\xad"), True
        elif start.tag in elements.BREAKS and not self._glued:
            block.text, self._glued = f"{block.text.rstrip()} ", True
        elif start.tag in elements.TOKENS and not block.is_mixed:
            block.has_tokens = True
            self._write(" ")

    def _open_block(self, start: Start) -> None:
        tag, attributes = start
        is_wanted = self._blocks[-1].is_wanted or self._is_named(tag)
        block = _Block(
            tag, _NOTHING.updated(attributes, self._corpus), is_wanted=is_wanted, has_attributes=bool(attributes)
        )
        if not (self._is_named(tag) or tag in elements.BLOCKS or names.is_text_name(tag)):
            block.is_label = self._blocks[-1].is_label or tag in elements.LABELS or names.is_person_name(tag)
            block.own = _NOTHING if block.is_label else block.own
        self._blocks.append(block)
        # Stack Exchange, and backups of text messages, have their text in an attribute.
        for name, value in attributes.items():
            if self._is_named(name) or (is_wanted and names.is_text_name(name) and " " in value):
                block.text += f"{value}\n\n"

    def _write(self, text: str) -> None:
        block = self._blocks[-1]
        if not block.is_wanted or block.is_label or (block.inline and block.inline[-1] in elements.CHOICES):
            return
        if self._glued:
            text = text.lstrip()
            self._glued = not text
        block.is_mixed |= not block.inline and bool(text.strip())
        block.text += _LAYOUT.sub(" ", text) if "\n" in text else text

    def _end(self, tag: str) -> Entries:
        block = self._blocks[-1]
        if block.inline:
            block.inline.pop()
            return
        parent, self._glued = self._blocks[-2], self._glued and tag in elements.NOTES
        if tag in elements.WRAPPERS:
            for role in ("date", "address", "language"):
                if not getattr(parent.own, role):
                    parent.own = replace(parent.own, **{role: getattr(block.own, role)})
        elif self._is_page(block):
            yield from self._flush()
        if text := _prose_of(self._blocks.pop()):
            if tag in elements.NOTES:
                parent.notes += f"\n\n{text}"
            else:
                parent.text += f"\n\n{text}\n\n"
            yield from self._cut()

    def _is_page(self, block: _Block) -> bool:
        own = block.own
        if own.date or own.address or (own.language and self._corpus.is_foreign(own.language)):
            return True
        # A bare `<message>` may be a field of a record, whose date may be yet to come.
        is_field = block.is_mixed and not block.has_attributes and len(self._blocks) > _RECORD_DEPTH
        return block.tag in elements.TEXTS and not (is_field and block.tag not in elements.REPLIES)

    def _cut(self) -> Entries:
        """Make a page of a block that has grown long, up to its last line or word."""
        block = self._blocks[-1]
        if len(block.text) + len(block.notes) > PART:
            end = max(block.text.rfind("\n"), 0) or max(block.text.rfind(". ") + 1, 0) or block.text.rfind(" ")
            end = end if end > 0 else len(block.text)
            block.text, rest = block.text[:end], block.text[end:]
            yield from self._flush()
            block.text = rest

    def _flush(self) -> Entries:
        block, metadata = self._blocks[-1], _NOTHING
        for tag, own in ((one.tag, one.own) for one in self._blocks):
            # A comment may be years younger than what it stands under.
            date = own.date or ("" if tag in elements.REPLIES else metadata.date)
            metadata = Metadata(date, own.address or metadata.address, own.language or metadata.language)
        text, block.text, block.notes = _prose_of(block), "", ""
        self._has_text |= bool(text)
        return self._pages.of(text, metadata)


def _prose_of(block: _Block) -> str:
    text = sentence_of(block.text.split()) if block.has_tokens else block.text
    return (text + block.notes).strip()
