"""The files of a tar archive, read as those of the folder that it would unpack to."""

import tarfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import BinaryIO
from urllib.parse import quote, unquote

from harvester.readers.archives.archive import Archive, Entry, given
from harvester.readers.archives.compression import DAMAGE
from harvester.readers.names import is_hidden, may_be_prose
from harvester.readers.page import Failure, Page, timestamp


def is_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar"


def tar_entries(stream: BinaryIO, archive: Archive) -> Iterator[Entry]:
    try:
        with tarfile.open(fileobj=stream, mode="r|", bufsize=1 << 16) as bundle:
            while member := bundle.next():
                # tarfile would keep the header of every file that it has met.
                bundle.members.clear()  # type: ignore[attr-defined]
                if member.isfile():
                    yield given(_page(bundle, member, archive))
    except (tarfile.TarError, *DAMAGE) as error:
        yield given(Failure(archive.url, "damaged-archive", f"{error}; the whole files were read"))


def _page(bundle: tarfile.TarFile, member: tarfile.TarInfo, archive: Archive) -> Page | Failure | str:
    path = PurePosixPath(member.name.encode(errors="replace").decode())
    if any(map(is_hidden, path.parts)) or not may_be_prose(path.name):
        return "not-text"
    url = f"{archive.url}/{quote(str(path))}"
    if member.size > archive.max_bytes:
        return Failure(url, "too-large", f"{member.size:,} bytes; --max-bytes is {archive.max_bytes:,}")
    file = bundle.extractfile(member)
    return Page(url, _site_of(path, archive), file.read() if file else b"", timestamp(), index=archive.index)


def _site_of(path: PurePosixPath, archive: Archive) -> str:
    """Each folder at the top is a site. One that has the archive's own name only wraps them."""
    name = unquote(archive.url.rpartition("/")[2])
    folders = path.parts[:-1]
    if len(folders) > 1 and name.startswith(f"{folders[0]}."):
        return folders[1]
    return folders[0] if folders else name.partition(".")[0]
