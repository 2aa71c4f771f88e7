"""A database's exports, and small archives of pages to fill one."""

import sqlite3
from contextlib import closing

from harvester.reports.exports import Table
from harvester.reports.exports import exported as exported_rows
from harvester.reports.status import status
from harvester.runtime import blocking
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


def results(db):
    """All that two runs on the same pages must agree on: the exports, less the time of fetching, and the counts."""

    async def read():
        timeless = dict.fromkeys(("first_seen", "last_seen", "fetched_at"))
        tables = {name: [row | timeless for row in rows] for name, rows in (await exports(db, Table)).items()}
        async with reading(db) as connection:
            state = await status(connection, harvesting=False)
        return tables | {key: state[key] for key in ("totals", "counters", "failures")}

    return blocking.run(read())


def sql(db, query, *values):
    with closing(sqlite3.connect(db)) as connection:
        return connection.execute(query, values).fetchall()


def archive(path, pages):
    """`pages` are (URL, HTML). The archive gives them one date of fetching, so that two runs agree on it."""
    path.write_bytes(b"".join(warcs.response(url, html) for url, html in pages))
    return path


def dated(day, html):
    return f'<html><head><meta name="date" content="{day}"></head><body>{html}</body></html>'
