"""Open a ZIP file, which office documents and books also are, unless it would unpack to far too much."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, cast
from zipfile import ZIP_BZIP2, ZIP_LZMA, BadZipFile, ZipFile, ZipInfo

from harvester.readers.refusal import Refusal, check_size

MAX_FILES = 500_000
MAX_RATIO = 200
"""Text shrinks to a third or so, and the most repetitive XML to a fiftieth."""
_HARMLESS = 32 << 20
_ENCRYPTED = 1
_END_64, _END_64_FILES = b"PK\x06\x06", 32


@contextmanager
def open_zip(file: BinaryIO) -> Iterator[ZipFile]:
    _check_count(file)
    try:
        with ZipFile(file) as bundle:
            # zipfile gives no more than the declared size. Members may overlap, so the whole file is the measure.
            unpacked = sum(member.file_size for member in bundle.infolist())
            if unpacked > max(_HARMLESS, MAX_RATIO * file.seek(0, 2)):
                raise Refusal("too-large", f"it unpacks to more than {MAX_RATIO} times its size")
            yield bundle
    except (BadZipFile, NotImplementedError, UnicodeDecodeError) as error:
        raise Refusal("damaged-archive", f"ZIP: {error}") from None


def open_member(bundle: ZipFile, member: ZipInfo | str) -> BinaryIO:
    try:
        member = bundle.getinfo(member) if isinstance(member, str) else member
        if member.flag_bits & _ENCRYPTED:
            raise Refusal("encrypted", "unpack it with its password first")
        # zipfile inflates these with no bound on memory, whatever size they declare.
        if member.compress_type in (ZIP_BZIP2, ZIP_LZMA):
            raise NotImplementedError
        return cast(BinaryIO, bundle.open(member))
    except KeyError:
        raise Refusal("damaged-archive", f"it lacks {member}") from None
    except ValueError as error:
        raise Refusal("damaged-archive", f"ZIP: {error}") from None
    except NotImplementedError:
        raise Refusal("unsupported-format", "a ZIP that is not compressed with Deflate: unpack it first") from None


def _check_count(file: BinaryIO) -> None:
    """zipfile would hold the whole list in memory. Past 65,535 files, their number is in the ZIP64 end record."""
    file.seek(max(file.seek(0, 2) - (1 << 17), 0))
    tail = file.read()
    if 0 <= (end := tail.rfind(_END_64)) <= len(tail) - _END_64_FILES - 8:
        check_size(struct.unpack_from("<Q", tail, end + _END_64_FILES)[0], MAX_FILES, "files")
