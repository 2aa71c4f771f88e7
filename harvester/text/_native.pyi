"""The functions of `native/`. They take contiguous arrays, and give arrays as bytes in the machine's order."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = bytes | NDArray[Any]

def find_tags(
    source: bytes,
    is_xml: bool,
    spelling: bytes,
    keys: _Array,
    irregular: _Array,
    when_empty: _Array,
    raw: bytes,
    comment_kind: int,
    /,
) -> tuple[bytes, bytes, bytes]:
    """The starts, ends and kinds of the tags."""

def gather(source: bytes, starts: _Array, ends: _Array, marks: _Array, /) -> bytes:
    """The spans of the source, each after its mark."""

def survey(flow: str, table: _Array, /) -> tuple[set[str], bool]:
    """The characters that are suspect or unmet, and whether a word stops at a hyphen."""

def lay_out(flow: str, table: _Array, /) -> tuple[str, bytes, bytes, bytes, bytes]:
    """The text, its shapes and its low bytes; then where its characters and the marks are in the flow, as int32."""

def ending_in(shapes: _Array, allowed: _Array, /) -> bytes:
    """The start and the end of each word that may have one of the endings, as int32."""

def starting_with(shapes: _Array, stem: bytes, /) -> bytes:
    """The same for each word whose first shapes are those of the stem, in either case."""

def count_words(words: bytes, factor: int, /) -> bytes:
    """A JSON object that gives each word its count."""

def distinct_words(
    text: str, shapes: _Array, low_bytes: bytes, code: _Array, longest: int, most: int, factor: int, /
) -> tuple[int, int, str]:
    """How many words stand free, how many of them are distinct, and the first `most` of those between spaces."""
