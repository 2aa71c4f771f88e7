"""Watches: the sessions that the service runs again and again."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from aiosqlite import Connection

from storage import sources


@dataclass(frozen=True, slots=True)
class Watch:
    name: str
    options: dict[str, Any] | None
    """Those of a harvest, as they were asked for. None if the configuration file holds them."""
    every: float | None = None
    """In seconds."""
    at: str | None = None
    """A time of day, such as `07:30`."""
    paused: bool = False


async def every_watch(db: Connection) -> list[Watch]:
    rows = await db.execute_fetchall("SELECT name, options, every, at, paused FROM watches ORDER BY name")
    return [
        Watch(name, options and json.loads(options), every, at, bool(paused))
        for name, options, every, at, paused in rows
    ]


async def save(db: Connection, watch: Watch) -> None:
    options = None if watch.options is None else json.dumps(watch.options)
    await db.execute(
        "INSERT OR REPLACE INTO watches VALUES (?, ?, ?, ?, ?)",
        (watch.name, options, watch.every, watch.at, watch.paused),
    )


async def set_paused(db: Connection, name: str, paused: bool) -> None:
    await db.execute("UPDATE watches SET paused = ? WHERE name = ?", (paused, name))


async def keep_configured(db: Connection, names: Sequence[str]) -> None:
    """The watches of the configuration file have a row too, for their pause and their sources."""
    for watch in await every_watch(db):
        if watch.options is None and watch.name not in names:
            await remove(db, watch.name)
    await db.executemany("INSERT OR IGNORE INTO watches (name) VALUES (?)", [(name,) for name in names])


async def rename(db: Connection, old: str, new: str) -> None:
    for table, column in [("watches", "name"), ("sessions", "name"), ("sources", "watch")]:
        await db.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", (new, old))


async def remove(db: Connection, name: str) -> None:
    """Its session, its rounds and its findings stay."""
    await sources.keep(db, name, ())
    await db.execute("DELETE FROM watches WHERE name = ?", (name,))
