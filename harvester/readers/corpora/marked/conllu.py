"""CoNLL-U, and the older CoNLL formats whose first columns are a number and a form."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.marked.texts import Metadata, sentence_entries
from harvester.readers.corpora.marked.tokens import tightened
from harvester.readers.corpora.text import PART
from harvester.readers.corpora.transcoding import text_lines


def conllu_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    return sentence_entries(_sentences(text_lines(stream, corpus.max_bytes), corpus), corpus)


def _sentences(lines: Iterable[str], corpus: Corpus) -> Iterator[tuple[str, Metadata]]:
    metadata, written, rebuilt, covered = Metadata(), "", "", 0
    for line in chain(map(str.strip, lines), [""]):
        if line.startswith("#"):
            name, _, value = map(str.strip, line[1:].partition("="))
            if name == "text":
                written = value
            elif name.startswith("newdoc"):
                metadata = Metadata()
            metadata = metadata.updated({name.rpartition(" ")[2].rpartition("::")[2]: value}, corpus)
        elif line:
            columns = line.split("\t" if "\t" in line else None)
            first, _, last = columns[0].partition("-")
            if not (first.isdecimal() and columns[1:]):
                rebuilt += "" if columns[0][0].isdigit() else f"{columns[0]} "
            # `du` stands for the `de` and `le` that follow it.
            elif int(first[:9]) > covered:
                rebuilt += columns[1] + " " * ("SpaceAfter=No" not in line)
                covered = int(last[:9]) if last.isdecimal() else 0
        if (not line or len(rebuilt) > PART) and (written or rebuilt):
            yield written or tightened(rebuilt.strip()), metadata
            written, rebuilt, covered = "", "", 0
