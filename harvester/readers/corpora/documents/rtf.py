"""RTF, in which press databases also export."""

from typing import BinaryIO

from striprtf.striprtf import rtf_to_text

from harvester.readers.corpora.corpus import Corpus, Entries
from harvester.readers.corpora.marked.press import document_entries
from harvester.readers.refusal import Refusal, check_size


def rtf_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    source = stream.read(corpus.max_bytes + 1)
    check_size(len(source), corpus.max_bytes, "bytes, which is --max-bytes; save it as DOCX")
    try:
        text = rtf_to_text(source.decode("cp1252", "replace"), errors="replace")  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, TypeError) as error:
        raise Refusal("damaged", f"RTF: {error}") from None
    return document_entries((f"{line}\n" for line in text.splitlines()), corpus, None)
