"""One harvesting process for a database. The system frees the lock however that process ends."""

from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from storage.database import Database, check_exists, check_location, check_ours, writing
from storage.errors import UnusableDatabase


@asynccontextmanager
async def locked_database(path: Path, *, create: bool = True) -> AsyncIterator[Database]:
    """The database, for this process alone to change."""
    if not create:
        check_exists(path)
    await check_ours(path)
    with harvesting(path):
        async with writing(path) as database:
            yield database


@contextmanager
def harvesting(path: Path) -> Iterator[None]:
    check_location(path)
    lock = _lock(path)
    try:
        # The short wait outlasts a look by `is_taken`.
        lock.acquire(timeout=0.3)
    except Timeout:
        raise UnusableDatabase(
            f"{path} is in use by another harvest or by `webaffix serve`: wait for it, or use another --db"
        ) from None
    except OSError as error:
        raise UnusableDatabase(f"cannot write in the folder of {path}: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


def is_taken(path: Path) -> bool:
    try:
        with _lock(path).acquire(timeout=0):
            return False
    except Timeout:
        return True
    except OSError:
        return False


def _lock(path: Path) -> FileLock:
    return FileLock(f"{path.resolve()}-lock")
