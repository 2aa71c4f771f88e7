"""Copy a database that may be in use."""

import asyncio
import os
import sqlite3
from contextlib import closing
from pathlib import Path

from storage.database import BUSY_SECONDS, check_location, check_ours
from storage.errors import StorageError, UnusableDatabase


def back_up(source: Path, target: Path) -> None:
    """The copy is one file, as of one instant and of the same version. It replaces `target` only once it is whole."""
    if not source.is_file():
        raise UnusableDatabase(f"no database at {source}: name one with --db")
    asyncio.run(check_ours(source))
    _check_target(source, target)
    partial = target.with_name(f".{target.name}.{os.getpid()}.partial")
    try:
        with closing(sqlite3.connect(source, timeout=BUSY_SECONDS)) as live, closing(sqlite3.connect(partial)) as copy:
            live.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")
            ((verdict,),) = copy.execute("PRAGMA quick_check(1)")
        if verdict != "ok":
            raise StorageError(f"{source} is damaged, so {target} was not written: {verdict}")
        partial.replace(target)
    except sqlite3.Error as error:
        raise StorageError(f"cannot copy {source} to {target}: {error}") from None
    finally:
        partial.unlink(missing_ok=True)


def _check_target(source: Path, target: Path) -> None:
    if target.is_dir():
        raise UnusableDatabase(f"{target} is a folder: give the name of the file to write")
    check_location(target)
    if not os.access(target.parent, os.W_OK):
        raise UnusableDatabase(f"cannot write in the folder of {target}")
    if str(target.resolve()) in [f"{source.resolve()}{side}" for side in ("", "-wal", "-shm", "-lock")]:
        raise UnusableDatabase(f"{target} is the database itself: give another name")
    if Path(f"{target}-wal").exists():
        raise UnusableDatabase(f"{target} is a database in use: give another name")
    try:
        asyncio.run(check_ours(target))
    except UnusableDatabase:
        raise UnusableDatabase(f"{target} exists and is not an earlier backup: give another name") from None
