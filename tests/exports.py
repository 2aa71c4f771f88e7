"""A database's exports, and small archives of pages to fill one."""

import sqlite3
from contextlib import closing

from harvester.reports.exports import Table
from harvester.reports.exports import exported as exported_rows
from storage.database import reading
from storage.selection import Selection
from tests import warcs

FINDINGS = (Table.CANDIDATES, Table.PAIRS, Table.EVIDENCE, Table.REJECTIONS)


async def exports(db, tables=FINDINGS, **selection):
    async with reading(db) as connection:
        return {
            table.value: [row async for row in exported_rows(connection, table, Selection(**selection))]
            for table in tables
        }


def sql(db, query, *values):
    with closing(sqlite3.connect(db)) as connection:
        return connection.execute(query, values).fetchall()


def archive(path, pages):
    """`pages` are (URL, HTML). The archive gives them one date of fetching, so that two runs agree on it."""
    path.write_bytes(b"".join(warcs.response(url, html) for url, html in pages))
    return path


def dated(day, html):
    return f'<html><head><meta name="date" content="{day}"></head><body>{html}</body></html>'
