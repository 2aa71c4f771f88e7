"""Subtitles in SubRip, WebVTT and SubStation Alpha: what is said, with sentences running on from cue to cue."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.text import prose_entries
from harvester.readers.corpora.transcoding import text_lines

_TIMES = re.compile(r"[\d:.,]+ *--> *\d")
_STYLE = re.compile(r"</?[a-zA-Z\d][^<>]{0,100}>|\{[^{}]{0,200}\}")
_SPEAKER_DASH = re.compile(r"[-–—] ?")
_RUNS_ON = re.compile(r"(?:\.\.\.|…) ?")
_LONGEST_SENTENCE = 1000


def subtitle_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    return prose_entries(_sentences(_spoken(text_lines(stream, corpus.max_bytes))), corpus)


def _spoken(lines: Iterable[str]) -> Iterator[str]:
    in_cue = False
    for line in lines:
        if line.startswith("Dialogue:"):
            yield re.sub(r"\\[Nnh]", " ", line.split(",", 9)[-1])
        # YouTube opens a cue with a line that holds a space.
        elif line == "\n" or _TIMES.match(line.strip()):
            in_cue = line != "\n"
        elif in_cue and not line.strip().isdigit():
            yield line


def _sentences(lines: Iterable[str]) -> Iterator[str]:
    sentence, last = "", ""
    for line in filter(None, (_STYLE.sub("", line).strip() for line in lines)):
        # Rolling captions show each line twice.
        if line == last:
            continue
        last, dash = line, _SPEAKER_DASH.match(line)
        line = line[mark.end() :] if (mark := dash or _RUNS_ON.match(line)) else line
        has_ended = sentence.endswith((".", "!", "?", "…")) and not line[:1].islower()
        if sentence and (dash or has_ended or len(sentence) > _LONGEST_SENTENCE):
            yield from (f"{sentence}\n", "\n")
            sentence = ""
        sentence = f"{sentence.removesuffix('...').removesuffix('…')} {line}".lstrip()
    yield f"{sentence}\n"
