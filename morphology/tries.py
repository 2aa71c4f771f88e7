"""Tries in files. Python opens the files, since marisa-trie cannot open a path with accents on Windows."""

import mmap
from pathlib import Path
from typing import Any

from marisa_trie import BytesTrie, Trie


class _MappedTrie(Trie):  # type: ignore[misc]
    """Unlike its base, it can hold on to the memory that it points into."""


class _MappedBytesTrie(BytesTrie):  # type: ignore[misc]
    pass


def save(trie: Trie | BytesTrie, path: Path) -> None:
    path.write_bytes(trie.tobytes())


def mapped_keys(path: Path) -> Trie:
    return _map(_MappedTrie(), path)


def mapped(path: Path) -> BytesTrie:
    return _map(_MappedBytesTrie(), path)


def _map(trie: Any, path: Path) -> Any:
    with path.open("rb") as file:
        trie.memory = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    trie.map(trie.memory)
    return trie
