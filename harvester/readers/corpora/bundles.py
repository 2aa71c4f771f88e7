"""The files of a ZIP or a tar archive, read as those of the folder that it would unpack to."""

import io
import tarfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from tempfile import TemporaryFile
from typing import IO, BinaryIO
from urllib.parse import quote, unquote
from zipfile import BadZipFile, ZipFile

from harvester.readers.corpora import formats
from harvester.readers.corpora.compression import DAMAGE
from harvester.readers.corpora.corpus import Corpus, Entries, Found, given
from harvester.readers.corpora.spooling import MAX_COPY, copy
from harvester.readers.corpora.zips import open_member
from harvester.readers.names import is_hidden, may_be_prose, skipped_as
from harvester.readers.page import Failure
from harvester.readers.refusal import Refusal, check_size

MAX_NESTING = 3


def tar_entries(stream: BinaryIO, corpus: Corpus) -> Entries:
    _check_nesting(corpus)
    try:
        with tarfile.open(fileobj=stream, mode="r|", bufsize=1 << 16) as bundle:
            while member := bundle.next():
                # tarfile would keep the header of every file that it has met.
                bundle.members.clear()  # type: ignore[attr-defined]
                if member.isfile():
                    yield partial(
                        _member, member.name, member.size, partial(tarfile.ExFileObject, bundle, member), corpus
                    )
    except (tarfile.TarError, *DAMAGE) as error:
        yield given(Failure(corpus.url, "damaged-archive", f"{error}; the whole files were read"))


def zip_entries(bundle: ZipFile, corpus: Corpus) -> Entries:
    _check_nesting(corpus)
    for member in bundle.infolist():
        if not member.filename.endswith("/"):
            yield partial(_member, member.filename, member.file_size, partial(open_member, bundle, member), corpus)


def _check_nesting(corpus: Corpus) -> None:
    if corpus.depth >= MAX_NESTING:
        raise Refusal("too-deep", f"more than {MAX_NESTING} archives within one another")


def _member(name: str, size: int, opener: Callable[[], IO[bytes]], bundle: Corpus) -> Found | Entries:
    path = PurePosixPath(name.encode(errors="replace").decode())
    if any(map(is_hidden, path.parts)):
        return "not-text"
    if not may_be_prose(path.name):
        return skipped_as(path.name)
    url = f"{bundle.url}/{quote(str(path))}"
    return _member_entries(size, opener, replace(bundle, url=url, site=_site_of(path, bundle), depth=bundle.depth + 1))


def _member_entries(size: int, opener: Callable[[], IO[bytes]], corpus: Corpus) -> Entries:
    try:
        check_size(size, MAX_COPY, "bytes")
        with opener() as member:
            if size <= corpus.max_bytes:
                yield from formats.entries_of(io.BytesIO(member.read(size)), corpus)
                return
            head = member.read(formats.HEAD)
            if not formats.reader_of(io.BytesIO(head), corpus.url, corpus.max_bytes):
                raise Refusal("too-large", f"{size:,} bytes; --max-bytes is {corpus.max_bytes:,}")
            with TemporaryFile() as file:
                file.write(head)
                yield from copy(member, file)
                yield from formats.entries_of(file, corpus)
    except Refusal as refusal:
        yield given(Failure(corpus.url, refusal.reason, refusal.detail))
    except (BadZipFile, tarfile.TarError, *DAMAGE) as error:
        yield given(Failure(corpus.url, "damaged-archive", str(error)))


def _site_of(path: PurePosixPath, bundle: Corpus) -> str:
    """Each folder at the top is a site. One that has the archive's own name only wraps them."""
    if bundle.depth:
        return bundle.site
    name = unquote(bundle.url.rpartition("/")[2])
    folders = path.parts[:-1]
    if len(folders) > 1 and name.startswith(f"{folders[0]}."):
        return folders[1]
    return folders[0] if folders else name.partition(".")[0]
