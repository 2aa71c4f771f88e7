"""The program of a scan process: pickled jobs in on standard input, pickled replies out on standard output."""

import gc
import os
import pickle
import signal
import struct
import sys
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from enum import IntEnum
from functools import cache
from io import BytesIO
from operator import attrgetter
from typing import TYPE_CHECKING, Any, BinaryIO

if TYPE_CHECKING:
    from harvester.scan.scanner import Scanner

HEADER = struct.Struct("!BQ")
ORPHAN_SECONDS = 600


class Kind(IntEnum):
    SETUP = 1
    CALL = 2
    STREAM = 3
    ITEM = 4
    END = 5
    ERROR = 6


@cache
def _arguments_of(kind: type) -> Callable[[Any], tuple[Any, ...]] | None:
    """For a plain record, what its constructor needs to make it again."""
    if not is_dataclass(kind) or hasattr(kind, "__post_init__"):
        return None
    names = [field.name for field in fields(kind) if field.init and not field.kw_only]
    return attrgetter(*names) if 1 < len(names) == len(fields(kind)) else None


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # Left to itself, a slotted dataclass lists its fields anew for each record that the parent loads.
        kind: type = type(value)
        arguments = _arguments_of(kind)
        return (kind, arguments(value)) if arguments else NotImplemented


def frame(kind: Kind, value: Any) -> bytes:
    body = BytesIO()
    _Pickler(body, pickle.HIGHEST_PROTOCOL).dump(value)
    return HEADER.pack(kind, body.tell()) + body.getbuffer()


def serve(requests: BinaryIO, replies: BinaryIO) -> None:
    """Runs until its parent closes the pipe or dies."""
    scanners: list[Scanner] = []
    while len(header := requests.read(HEADER.size)) == HEADER.size:
        kind, size = HEADER.unpack(header)
        if len(body := requests.read(size)) < size:
            return
        _alarm(ORPHAN_SECONDS)
        for reply in _replies(kind, body, scanners):
            # The alarm is off while writing, since the parent may be slow to read.
            _alarm(0)
            replies.write(reply)
            replies.flush()
            _alarm(ORPHAN_SECONDS)
        _alarm(0)


def _replies(kind: int, body: bytes, scanners: list["Scanner"]) -> Iterator[bytes]:
    try:
        job = pickle.loads(body)
        if kind == Kind.SETUP:
            if job:
                from harvester.scan.scanner import Scanner

                scanners[:] = [Scanner(job)]
            # All that was loaded stays, so the collector need never walk it again.
            gc.freeze()
            yield frame(Kind.END, None)
        elif kind == Kind.CALL:
            yield frame(Kind.END, job[0](*job[1]))
        else:
            yield from (frame(Kind.ITEM, item) for item in job[0](scanners[0], *job[1]))
            yield frame(Kind.END, None)
    except Exception as error:
        yield frame(Kind.ERROR, _portable(error))


def _portable(error: Exception) -> Exception:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error


def _alarm(seconds: int) -> None:
    """The parent kills a process that hangs. If the parent was killed first, the alarm does, even inside C code."""
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)


def main() -> None:
    # Imports and scans make many objects and few cycles.
    gc.set_threshold(20_000)
    # Keep the pipe for replies: a stray print() must not land in it.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        serve(sys.stdin.buffer, replies)
    except (BrokenPipeError, KeyboardInterrupt):
        os._exit(0)


if __name__ == "__main__":
    main()
