"""Find the records in nested data: the objects of any list, each with the objects that it holds folded into it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from harvester.readers.corpora.tables.rows import ALONE, Row
from harvester.readers.refusal import Refusal

MAX_DEPTH = 100
_MOST_CHILDREN = 20
"""An object with more objects than this, or with numbers for keys, is a list in all but name."""
_MOST_VALUES = 2_000

Event = tuple[str, Any]
"""As ijson names them."""


@dataclass(slots=True)
class _Open:
    """An object or a list whose end has not come yet."""

    kind: str
    is_list: bool
    in_record: bool
    """It is an item of a list, or lies within one."""
    key: str = ""
    values: dict[str, str] = field(default_factory=dict)
    children: dict[str, dict[str, str]] = field(default_factory=dict)
    texts: list[str] = field(default_factory=list)
    is_keyed: bool = False

    def record(self) -> dict[str, str]:
        folded = {f"{key}.{path}": value for key, child in self.children.items() for path, value in child.items()}
        return self.values | folded


def rows_of_value(value: Any, place: str) -> Iterator[Row]:
    """Those of one line or row of a file. Its own record comes last."""
    if isinstance(value, dict) and not any(isinstance(item, dict | list) for item in value.values()):
        yield Row(place, {key: _written(item) for key, item in value.items()})
        return
    for row in rows_of_events(_events([value])):
        is_own = row.kind == "[]"
        yield Row(place if is_own else f"{place}:{row.place}", row.record, "" if is_own else row.kind, not is_own)


def rows_of_events(events: Iterable[Event]) -> Iterator[Row]:
    for number, (kind, record, nested) in enumerate(_records(events), 1):
        yield Row(f"record={number}", record, kind, nested)


def _records(events: Iterable[Event]) -> Iterator[tuple[str, dict[str, str], bool]]:
    stack: list[_Open] = []
    for event, value in events:
        if event == "map_key":
            stack[-1].key = value
        elif event in ("start_map", "start_array"):
            if len(stack) == MAX_DEPTH:
                raise Refusal("too-deep", f"more than {MAX_DEPTH} objects or lists within one another")
            stack.append(_opened(stack[-1] if stack else None, is_list=event == "start_array"))
        elif event in ("end_map", "end_array"):
            closed = stack.pop()
            if stack:
                yield from _close(closed, stack[-1])
            elif record := closed.record():
                yield ALONE, record, False
        elif stack:
            yield from _add(_written(value), stack[-1])


def _opened(parent: _Open | None, *, is_list: bool) -> _Open:
    if not parent:
        return _Open("", is_list, in_record=False)
    if parent.is_list or _is_item(parent):
        return _Open(f"{parent.kind}[]", is_list, in_record=parent.in_record or not is_list)
    # Replies to replies are of one kind, however deep.
    kind = parent.kind.removesuffix("[]") if parent.kind.endswith(f".{parent.key}[]") else f"{parent.kind}.{parent.key}"
    return _Open(kind, is_list, parent.in_record)


def _is_item(parent: _Open) -> bool:
    return parent.is_keyed or (not parent.in_record and any(map(str.isdigit, parent.key)))


def _add(value: str, parent: _Open) -> Iterator[tuple[str, dict[str, str], bool]]:
    if parent.is_list and parent.in_record and len(parent.texts) < _MOST_VALUES:
        parent.texts.append(value)
        return
    parent.values[parent.key] = value
    parent.is_keyed |= len(parent.values) > _MOST_VALUES
    if parent.is_list or parent.is_keyed or (parent.key.isdigit() and not parent.in_record):
        name = parent.kind.rpartition(".")[2].strip("[]") or "value"
        yield from ((f"{parent.kind}[]", {name: one}, parent.in_record) for one in parent.values.values())
        parent.values = {}


def _close(closed: _Open, parent: _Open) -> Iterator[tuple[str, dict[str, str], bool]]:
    if closed.is_list:
        if closed.texts:
            yield from _add("\n".join(closed.texts), parent)
    elif parent.is_list or _is_item(parent):
        yield closed.kind, closed.record(), parent.in_record
    else:
        parent.children[parent.key] = closed.record()
        if len(parent.children) > _MOST_CHILDREN and not parent.values:
            yield from ((f"{parent.kind}[]", child, parent.in_record) for child in parent.children.values())
            parent.children, parent.is_keyed = {}, True


def _events(value: Any) -> Iterator[Event]:
    if isinstance(value, dict):
        yield "start_map", None
        for key, item in value.items():
            yield "map_key", key
            yield from _events(item)
        yield "end_map", None
    elif isinstance(value, list):
        yield "start_array", None
        for item in value:
            yield from _events(item)
        yield "end_array", None
    else:
        yield "scalar", value


def _written(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)
