"""Open the database, for reading or for writing."""

import asyncio
import os
import sqlite3
from collections.abc import AsyncIterator, Iterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager, contextmanager
from pathlib import Path, PurePath

import aiosqlite
from aiosqlite import Connection

from storage import schema
from storage.errors import StorageError, UnusableDatabase

BUSY_SECONDS = 30
_ADVICE = {
    sqlite3.SQLITE_FULL: "the disk is full; what was saved is safe, so make room and run the command again",
    sqlite3.SQLITE_IOERR: "it cannot be written (is the disk full?); what was saved is safe",
    sqlite3.SQLITE_BUSY: "another program keeps it locked",
    sqlite3.SQLITE_CORRUPT: "it is damaged; restore a backup",
    sqlite3.SQLITE_NOTADB: "it is not a webaffix database",
    sqlite3.SQLITE_READONLY: "it or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened; check that you may write to it and to its folder",
}


class Database:
    """The process's one writing connection."""

    def __init__(self, path: Path, connection: Connection) -> None:
        self.path = path
        self._connection = connection
        # Tasks that share a connection share its transaction, so they take turns.
        self._turn = asyncio.Lock()
        self.commits = 0
        self.judging = asyncio.Lock()
        """Held from reading facts to writing their verdicts, so that an old verdict never replaces a newer one."""

    @asynccontextmanager
    async def transaction(self) -> AsyncIterator[Connection]:
        async with self._turn:
            with _explained(self.path):
                try:
                    await self._connection.execute("BEGIN IMMEDIATE")
                    yield self._connection
                    await self._connection.commit()
                    self.commits += 1
                except BaseException:
                    # A statement that was cancelled still runs in the connection's thread; the rollback comes after it.
                    await self._connection.rollback()
                    raise

    async def scrub(self) -> bool:
        """Rewrite the file, so that nothing deleted is left in it. False if a reader kept the log full."""
        async with self._turn:
            with _explained(self.path):
                await self._connection.execute("VACUUM")
                ((busy, _, _),) = await self._connection.execute_fetchall("PRAGMA wal_checkpoint(TRUNCATE)")
        return not busy

    def reading(self) -> AbstractAsyncContextManager[Connection]:
        return reading(self.path)


@asynccontextmanager
async def writing(path: Path) -> AsyncIterator[Database]:
    """Open the database, creating or upgrading it as needed."""
    async with _connect(path, "mode=rwc") as connection:
        database = Database(path, connection)
        with _explained(path, UnusableDatabase):
            version = await schema.version_of(connection, path)
            await connection.execute_fetchall("PRAGMA journal_mode = WAL")
            await connection.execute_fetchall("PRAGMA journal_size_limit = 67108864")
            await connection.execute("PRAGMA synchronous = FULL")
            await connection.execute("PRAGMA cache_size = -8000")
        if version < schema.VERSION:
            async with database.transaction():
                await schema.migrate(connection, path)
        yield database


@asynccontextmanager
async def reading(path: Path) -> AsyncIterator[Connection]:
    """Open an existing database for queries, which never hold up a harvest. Rows are `sqlite3.Row`."""
    async with _connect(path, reading_mode(path)) as connection:
        with _explained(path, UnusableDatabase):
            version = await schema.version_of(connection, path)
        if version == 0:
            raise UnusableDatabase(f"{path} is empty: run `webaffix harvest` first")
        if version < schema.VERSION:
            async with writing(path):
                pass
        await connection.execute("PRAGMA query_only = ON")
        with _explained(path):
            yield connection


async def check_ours(path: Path) -> int:
    """Refuse a file that we must not write to, before anything is created beside it. Returns its version."""
    if path.exists():  # noqa: ASYNC240
        async with _connect(path, reading_mode(path)) as connection:
            with _explained(path, UnusableDatabase):
                return await schema.version_of(connection, path)
    return 0


def check_location(path: Path) -> None:
    if path.is_dir():
        raise UnusableDatabase(f"{path} is a folder: --db takes the name of a file")
    if not path.parent.is_dir():
        raise UnusableDatabase(f"cannot open {path}: the folder {path.parent} does not exist")


def check_exists(path: Path) -> None:
    if not path.exists():
        raise UnusableDatabase(f"no database at {path}: run `webaffix harvest` first, or name one with --db")


def reading_mode(path: Path) -> str:
    check_exists(path)
    # WAL needs side files even to read. In a read-only folder that has none, the file is complete by itself.
    sealed = not os.access(path.parent, os.W_OK) and not Path(f"{path}-wal").exists()
    return "immutable=1" if sealed else "mode=rw"


@asynccontextmanager
async def _connect(path: Path, mode: str) -> AsyncIterator[Connection]:
    check_location(path)
    connection = aiosqlite.connect(
        uri_of(path, mode), uri=True, isolation_level=None, timeout=BUSY_SECONDS, iter_chunk_size=1000
    )
    try:
        with _explained(path, UnusableDatabase):
            await connection
        connection.row_factory = sqlite3.Row
        yield connection
    finally:
        await connection.close()


def uri_of(path: PurePath, mode: str) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows share goes into the path."""
    uri = (path.absolute() if isinstance(path, Path) else path).as_uri()
    return (uri if uri.startswith("file:///") else f"file://{uri.removeprefix('file:')}") + f"?{mode}"


@contextmanager
def _explained(path: Path, kind: type[StorageError] = StorageError) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        advice = _ADVICE.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
        if advice is None:
            raise
        raise kind(f"cannot use {path}: {advice}") from error
