"""The paragraphs of DOCX and ODT documents, with their notes and without what was deleted."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import NamedTuple
from zipfile import ZipFile

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.documents.properties import latest_date
from harvester.readers.corpora.marked.press import document_entries
from harvester.readers.corpora.markup import Event, Start, events_of
from harvester.readers.corpora.zips import open_member
from harvester.readers.refusal import MAX_TEXT, check_size


class _Vocabulary(NamedTuple):
    silent: frozenset[str]
    characters: Mapping[str, str]
    """The elements that stand for one."""
    holder: str | None = None
    """The only element whose text counts, if there is one."""


_WORD = _Vocabulary(
    frozenset({"ppr", "del", "movefrom", "fallback"}),
    {"tab": " ", "br": "\n", "cr": "\n", "nobreakhyphen": "-"},
    "t",
)
_OPEN_DOCUMENT = _Vocabulary(
    frozenset({"tracked-changes", "note-citation", "annotation", "binary-data", "desc"}),
    {"tab": " ", "s": " ", "line-break": "\n"},
)
_WORD_PARTS = re.compile(r"word/(?:document2?|footnotes|endnotes)\.xml")


def docx_entries(bundle: ZipFile, corpus: Corpus) -> Entries:
    parts = sorted(filter(_WORD_PARTS.fullmatch, bundle.namelist()))
    lines = chain.from_iterable(_paragraphs(events_of(open_member(bundle, part)), _WORD) for part in parts)
    return document_entries(lines, corpus, latest_date(bundle, "docProps/core.xml", {"created", "modified"}, corpus))


def odt_entries(bundle: ZipFile, corpus: Corpus) -> Entries:
    lines = _paragraphs(events_of(open_member(bundle, "content.xml")), _OPEN_DOCUMENT)
    return document_entries(lines, corpus, latest_date(bundle, "meta.xml", {"creation-date", "date"}, corpus))


def _paragraphs(events: Iterable[Event], vocabulary: _Vocabulary) -> Iterator[str]:
    """A note or a text box is a paragraph within another, and comes out before it."""
    paragraphs: list[str] = []
    silence, tag = 0, ""
    for event in events:
        if isinstance(event, str):
            if paragraphs and not silence and vocabulary.holder in (None, tag):
                paragraphs[-1] += event.replace("\n", " ")
                check_size(len(paragraphs[-1]), MAX_TEXT, "characters in a paragraph")
            continue
        opens = isinstance(event, Start)
        tag = event.tag if opens else ""
        if silence or event.tag in vocabulary.silent:
            silence += 1 if opens else -1
        elif event.tag in ("p", "h") and opens:
            paragraphs.append("")
        elif event.tag in ("p", "h"):
            yield from (f"{paragraphs.pop()}\n", "\n")
        elif paragraphs:
            paragraphs[-1] += vocabulary.characters.get(tag, "")
