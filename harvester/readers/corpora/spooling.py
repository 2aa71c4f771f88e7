"""Copy a stream to the disk, for the formats that are not read from start to end."""

import io
from collections.abc import Generator
from functools import partial
from tempfile import TemporaryFile
from typing import IO, BinaryIO

from harvester.readers.corpora.corpus import BUSY, Corpus, Entries, Notice, Reader
from harvester.readers.refusal import check_size

MAX_COPY = 16 << 30


def copy(stream: IO[bytes], file: IO[bytes]) -> Generator[Notice, None, None]:
    for block in iter(partial(stream.read, 1 << 20), b""):
        check_size(file.tell(), MAX_COPY, "bytes once unpacked")
        file.write(block)
        yield BUSY
    file.seek(0)


def from_the_disk(reader: Reader, stream: BinaryIO, corpus: Corpus) -> Entries:
    """Going back in a download or in a compressed stream means reading it all again."""
    if isinstance(getattr(stream, "raw", None), io.FileIO) or isinstance(stream, io.BytesIO):
        yield from reader(stream, corpus)
        return
    with TemporaryFile() as file:
        yield from copy(stream, file)
        yield from reader(file, corpus)
