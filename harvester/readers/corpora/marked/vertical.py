"""Vertical files, with a token a line and tags for the structure: CWB, Sketch Engine, TreeTagger."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import BinaryIO

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.marked.texts import Metadata, sentence_entries
from harvester.readers.corpora.marked.tokens import sentence_of
from harvester.readers.corpora.transcoding import text_lines

_TAG = re.compile(r"<(/?)([\w:?!-]+)(.*)>")
_ATTRIBUTE = re.compile(r"""\b([\w.-]{1,40})=(?:"([^"]*)"|'([^']*)')""")
_TEXTS = frozenset({"text", "doc", "document", "article", "post", "message", "file"})
_BLOCKS = frozenset({"s", "p", "u", "seg", "sentence", "head", "title", "div"})
_LONGEST_BLOCK = 200
"""Tokens. With no tags, a block ends with the sentence that goes past this."""


def vertical_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    return sentence_entries(_sentences(text_lines(stream, corpus.max_bytes), corpus), corpus)


def _sentences(lines: Iterable[str], corpus: Corpus) -> Iterator[tuple[str, Metadata]]:
    tokens: list[str] = []
    texts, glued = [("", Metadata())], False
    for line in chain(map(str.strip, lines), [""]):
        if line and not (tag := _TAG.fullmatch(line)):
            token = line.partition("\t" if "\t" in line else " ")[0]
            tokens.append(tokens.pop() + token if glued and tokens else token)
            glued = False
            if len(tokens) < _LONGEST_BLOCK * (1 if token in ".!?" else 10):
                continue
        closes, name, rest = tag.groups() if line and tag else ("", "s", "")
        attributes = {key.lower(): double or single for key, double, single in _ATTRIBUTE.findall(rest)}
        inner = texts[-1][1].updated(attributes, corpus)
        is_text = name in _TEXTS or inner is not texts[-1][1] or name == texts[-1][0]
        glued = name == "g"
        if tokens and (is_text or name in _BLOCKS):
            yield sentence_of(tokens), texts[-1][1]
            tokens = []
        if is_text and name == texts[-1][0]:
            texts.pop()
        if is_text and not closes and len(texts) < _LONGEST_BLOCK:
            texts.append((name, replace(texts[-1][1].updated(attributes, corpus))))
