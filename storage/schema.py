"""The versions of the schema, and the migrations between them."""

import sqlite3
from collections.abc import Iterator
from pathlib import Path

from aiosqlite import Connection

from storage.errors import UnusableDatabase

APPLICATION_ID = 0x57414658  # "WAFX"
MIGRATIONS = {int(path.name[:4]): path for path in sorted(Path(__file__).with_name("migrations").glob("*.sql"))}
VERSION = max(MIGRATIONS)


async def version_of(db: Connection, path: Path) -> int:
    """The file's version, 0 for an empty one. Refuses a file that this release must not touch."""
    ((application, version, tables),) = await db.execute_fetchall(
        "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version"
    )
    if application != APPLICATION_ID and (application or version or tables):
        raise UnusableDatabase(f"{path} is not a webaffix database")
    if version > VERSION:
        raise UnusableDatabase(
            f"{path} was written by a newer webaffix (schema {version}; this one reads up to {VERSION}): upgrade it"
        )
    return int(version)


async def migrate(db: Connection, path: Path) -> None:
    """Call it inside a transaction, so that a migration and its record commit together."""
    current = await version_of(db, path)
    for number, script in MIGRATIONS.items():
        if number > current:
            for statement in _statements(script):
                await db.execute(statement)
            await db.execute(f"PRAGMA user_version = {number}")
    await db.execute(f"PRAGMA application_id = {APPLICATION_ID}")


def _statements(script: Path) -> Iterator[str]:
    # executescript() would commit the open transaction.
    statement = ""
    for line in script.read_text(encoding="utf-8").splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
