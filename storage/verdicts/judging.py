"""What all the words of a database are judged by."""

from typing import NamedTuple

from aiosqlite import Connection


class Judging(NamedTuple):
    language: str
    """Empty in a file from version 4 whose profile was the user's own."""
    options: str
    """JSON: the profile and the judging options."""
    sought: str
    """JSON: each affix that was ever sought, such as `-age`, with its `--categories`."""
    accepted: str
    """JSON: the (base, word) pairs that reviewers had accepted."""
    signature: str
    """It changes whenever a verdict may."""


async def current(db: Connection) -> Judging | None:
    """None until a harvest has looked for words."""
    rows = await db.execute_fetchall(f"SELECT {', '.join(Judging._fields)} FROM judging")
    return next((Judging(*row) for row in rows), None)


async def save(db: Connection, judging: Judging) -> None:
    await db.execute("INSERT OR REPLACE INTO judging VALUES (1, ?, ?, ?, ?, ?)", judging)


async def has_pages(db: Connection) -> bool:
    return bool(await db.execute_fetchall("SELECT 1 FROM pages UNION ALL SELECT 1 FROM token_counts LIMIT 1"))
