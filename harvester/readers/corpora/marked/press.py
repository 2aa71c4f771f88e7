"""Exports of press databases, with many articles in one file: Europresse, Factiva and LexisNexis."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO

from selectolax.lexbor import LexborHTMLParser

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.marked.press_marks import CLOSING, OPENING, is_press_text
from harvester.readers.corpora.text import PART, prose_entries
from harvester.readers.corpora.transcoding import chunks_of, text_lines
from harvester.readers.dates import parse_date
from harvester.readers.html.nesting import check_nesting
from harvester.readers.html.visible import visible_text
from harvester.readers.refusal import MAX_TEXT, check_size
from harvester.readers.text.flow import text_of

_HEADER_LINES, _HEADER_LINE = 12, 100
_LONGEST_ARTICLE = 10 * PART
_ARTICLE = re.compile(r"""<article[\s>]|<div[^<>]{0,200}class=["']article [a-z]{2}Article""", re.IGNORECASE)
_FIELD_CODE = re.compile(r"\s*(?:HD|BY|WC|PD|SN|SC|LA|CY|LP|TD|AN|DATE:)\s")
_DAY_START = re.compile(r"(?<![^\s_])(?=\w)")
_YEAR_END = re.compile(r".*?\b(?:19|20)\d\d\b(?:-\d\d-\d\d)?")
_DATE_VARIABLE = re.compile(r"\*(?:date|jour|amj|am|annee|an|year)_(\S+)", re.IGNORECASE)


def press_text_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    return _article_entries(text_lines(stream, MAX_TEXT), corpus)


def press_html_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    for number, source in enumerate(_html_articles(stream), 1):
        yield from _entries(_visible_lines(source), number, corpus)


def document_entries(lines: Iterable[str], corpus: Corpus, published: str | None) -> Entries:
    """The pages of a document's text. Exports also come as PDF, RTF and DOCX, whose own date is of no use."""
    lines, head, size = iter(lines), [], 0
    for line in lines:
        head.append(line)
        if (size := size + len(line)) > PART:
            break
    if is_press_text("".join(head).encode(errors="replace")):
        return _article_entries(chain(head, lines), corpus)
    return prose_entries(chain(head, lines), corpus, published)


def _article_entries(lines: Iterable[str], corpus: Corpus) -> Entries:
    for number, article in enumerate(_text_articles(lines), 1):
        yield from _entries(article, number, corpus)


def _entries(lines: list[str], number: int, corpus: Corpus) -> Entries:
    prose = (line for line in lines if not (OPENING.fullmatch(line.strip()) or CLOSING.fullmatch(line.strip())))
    return prose_entries(prose, corpus, _date_of(lines, corpus), f"article={number}")


def _text_articles(lines: Iterable[str]) -> Iterator[list[str]]:
    article, size = list[str](), 0
    for line in lines:
        line = line[code.end() :] or "\n" if (code := _FIELD_CODE.match(line)) else line
        if size and (OPENING.fullmatch(line.strip()) or size > _LONGEST_ARTICLE):
            yield article
            article, size = [], 0
        if size or line.strip():
            article.append(line)
            size += len(line)
        if CLOSING.fullmatch(line.strip()):
            yield article
            article, size = [], 0
    yield article


def _html_articles(stream: BinaryIO) -> Iterator[str]:
    """What stands before the first is the database's own."""
    rest, has_begun = "", False
    for chunk in chunks_of(stream):
        rest, start = rest + chunk, 0
        for found in _ARTICLE.finditer(rest, int(has_begun)):
            if has_begun:
                yield rest[start : found.start()]
            start, has_begun = found.start(), True
        rest = rest[start:]
        check_size(len(rest), MAX_TEXT, "characters in an article")
    yield rest


def _visible_lines(source: str) -> list[str]:
    markup = source.encode(errors="replace")
    check_nesting(markup)
    return [f"{block}\n\n" for block in text_of(visible_text(LexborHTMLParser(markup)).flow).splitlines()]


def _date_of(lines: list[str], corpus: Corpus) -> str | None:
    """That of the accession number, or else the latest in the header, since a headline may hold an older one."""
    filled = [line for line in map(str.strip, lines) if line]
    for closing in filter(None, map(CLOSING.fullmatch, filled)):
        if day := closing["factiva"] or closing["europresse"]:
            return parse_date(day, corpus.profile)
    if filled and filled[0].startswith("****"):
        written = sorted(_DATE_VARIABLE.findall(filled[0]), key=len)[-1:]
    else:
        header = (_YEAR_END.match(line) for line in filled[:_HEADER_LINES] if _is_header_line(line))
        ends = (found[0] for found in header if found)
        # The date may follow the name of a section. A year alone is more likely part of a headline.
        tails = ([end[start.start() :] for start in _DAY_START.finditer(end)] for end in ends)
        written = [
            next((one for one in tail if len(one) > 7 and parse_date(one, corpus.profile)), "") for tail in tails
        ]
    return max(filter(None, (parse_date(one, corpus.profile) for one in written)), default=None)


def _is_header_line(line: str) -> bool:
    return len(line) <= _HEADER_LINE and not (line.endswith(".") and len(line.split()) > 6 and not line[-2].isdigit())
