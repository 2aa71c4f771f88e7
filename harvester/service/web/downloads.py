"""Exports over HTTP: the same bytes as `webaffix export`, streamed."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import aclosing

from aiohttp import web

from harvester.reports.exports import COLUMNS, REPORTS, Table
from harvester.reports.rows import Row, delimited_lines, json_lines
from harvester.service.web import actions, inputs
from harvester.service.web.errors import Refusal
from harvester.service.web.queries import ExportQuery
from harvester.service.web.state import STATE
from storage.reports import Rows

_MEDIA = {"jsonl": "application/x-ndjson", "csv": "text/csv", "tsv": "text/tab-separated-values"}
TYPES = tuple(_MEDIA.values())

_BATCH = 250
_READER_PATIENCE = 60
"""Seconds for the client to take a batch. Its snapshot keeps the write-ahead log from being recycled."""


async def export(request: web.Request) -> web.StreamResponse:
    state, asked = request.app[STATE], inputs.query(request, ExportQuery)
    try:
        table = Table(request.match_info["table"])
    except ValueError:
        raise Refusal(404, f"table: give one of {', '.join(Table)}") from None
    response = web.StreamResponse(headers={"Content-Disposition": f'attachment; filename="{table}.{asked.format}"'})
    response.content_type, response.charset = _MEDIA[asked.format], "utf-8"
    async with state.downloads, state.supervisor.database.reading() as db:
        selection = await actions.selection_of(db, asked)
        await response.prepare(request)
        if request.method == "HEAD":
            return response
        async with aclosing(REPORTS[table](db, selection)) as rows:
            header = True
            async for batch in _batches(rows):
                async with asyncio.timeout(_READER_PATIENCE):
                    await response.write(_encoded(batch, table, asked.format, header=header))
                header = False
    return response


async def _batches(rows: Rows) -> AsyncIterator[list[Row]]:
    batch: list[Row] = []
    async for row in rows:
        batch.append(row)
        if len(batch) == _BATCH:
            yield batch
            batch = []
            await asyncio.sleep(0)
    yield batch


def _encoded(rows: list[Row], table: Table, format: str, *, header: bool) -> bytes:
    if format == "jsonl":
        return "".join(json_lines(rows)).encode()
    return "".join(delimited_lines(rows, COLUMNS[table], "," if format == "csv" else "\t", header=header)).encode()
