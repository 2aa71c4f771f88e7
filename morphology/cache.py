"""Files that are costly to build and cheap to map, built once and shared by every process."""

import gc
import getpass
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from platformdirs import user_cache_path

from morphology.errors import InputError

T = TypeVar("T")


def digest(*parts: object) -> str:
    """A short name for a key of any length."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def cached_file(name: str, key: str, build: Callable[[Path], None]) -> Path:
    """The file or folder that `build` writes for this key. One process builds it while the others wait."""
    stem, dot, extension = name.partition(".")
    filename = f"{stem}-{digest(key)}{dot}{extension}"
    failure: OSError | None = None
    for folder in _folders():
        try:
            if not (folder / filename).exists():
                _publish(folder / filename, build)
            return folder / filename
        except OSError as error:
            failure = error
    raise InputError(f"cannot write a cache ({failure}): set WEBAFFIX_CACHE to a writable folder")


def cached(name: str, key: str, build: Callable[[Path], None], load: Callable[[Path], T]) -> T:
    """Load a cached file, and build it again if it turns out damaged."""
    path = cached_file(name, key, build)
    try:
        return load(path)
    except (OSError, RuntimeError, ValueError, EOFError):
        _remove(path)
        if path.exists():
            raise InputError(
                f"the cache {path} is damaged and read-only: set WEBAFFIX_CACHE to a writable folder"
            ) from None
        return load(cached_file(name, key, build))


def _folders() -> Iterator[Path]:
    yield Path(os.environ.get("WEBAFFIX_CACHE") or user_cache_path("webaffix"))
    # A service often has a read-only home. The temporary folder is shared, so only a private one will do.
    with suppress(OSError):
        user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
        spare = Path(tempfile.gettempdir()) / f"webaffix-cache-{user}"
        spare.mkdir(mode=0o700, exist_ok=True)
        if isinstance(user, str) or spare.lstat().st_uid == user:
            yield spare


def _publish(path: Path, build: Callable[[Path], None]) -> None:
    from filelock import FileLock  # It imports asyncio, which a warm start can do without.

    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_name(f".{path.name}.lock")):
        if path.exists():
            return
        draft = path.with_name(f".draft-{path.name}")
        _remove(draft)
        collecting = gc.isenabled()
        gc.disable()  # A build makes millions of tuples and no cycle: the collector would double its time.
        try:
            build(draft)
            draft.replace(path)
        finally:
            if collecting:
                gc.enable()
            _remove(draft)


def _remove(path: Path) -> None:
    shutil.rmtree(path, ignore_errors=True)
    with suppress(OSError):
        path.unlink()
