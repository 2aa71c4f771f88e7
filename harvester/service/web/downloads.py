"""Exports over HTTP: the same bytes as `webaffix export`, streamed."""

import asyncio
from contextlib import aclosing

from aiohttp import web

from harvester.reports.exports import (
    BOM,
    LEXICON_FORMATS,
    ExportFormat,
    Table,
    batches,
    check_format,
    columns_of,
    exported,
)
from harvester.reports.lexicon_formats import lexicon_text
from harvester.reports.rows import Row, delimited_lines, json_lines
from harvester.runtime.processes import ProcessPool
from harvester.service.web import actions, analyst, inputs
from harvester.service.web.errors import Refusal
from harvester.service.web.queries import ExportQuery
from harvester.service.web.state import STATE

_TABS = "text/tab-separated-values"
_FILES = {
    "jsonl": ("application/x-ndjson", "jsonl"),
    "csv": ("text/csv", "csv"),
    "tsv": (_TABS, "tsv"),
    "verbaction": ("application/xml", "verbaction.xml"),
    "morphynet": (_TABS, "morphynet.tsv"),
    "dela": ("text/plain", "dic"),
    "lefff": (_TABS, "mlex"),
    "unimorph": (_TABS, "unimorph.tsv"),
}
"""The media type and the extension of each format."""
TYPES = tuple(dict.fromkeys(media for media, _ in _FILES.values()))

_READER_PATIENCE = 60
"""Seconds for the client to take a batch. Its snapshot keeps the write-ahead log from being recycled."""


async def export(request: web.Request) -> web.StreamResponse:
    state, asked = request.app[STATE], inputs.query(request, ExportQuery)
    try:
        table = Table(request.match_info["table"])
    except ValueError:
        raise Refusal(404, f"table: give one of {', '.join(Table)}") from None
    check_format(table, ExportFormat(asked.format))
    media, extension = _FILES[asked.format]
    headers = {
        "Content-Disposition": f'attachment; filename="{table}.{extension}"',
        "Content-Type": f"{media}; charset=utf-8",
    }
    async with state.downloads, state.supervisor.database.reading() as db:
        selection = await actions.selection_of(db, asked)
        async with aclosing(exported(db, table, selection, details=asked.details)) as rows:
            if asked.format in LEXICON_FORMATS:
                # Guessing inflections loads the lexicon, which the service's own process is spared.
                arguments = [row async for row in rows], asked.format, state.config.db, asked.session
                async with ProcessPool(None, 1, patience=analyst.PATIENCE) as process:
                    return web.Response(body=(await process.call(lexicon_text, *arguments)).encode(), headers=headers)
            response = web.StreamResponse(headers=headers)
            await response.prepare(request)
            if request.method == "HEAD":
                return response
            is_first = True
            async for batch in batches(rows):
                async with asyncio.timeout(_READER_PATIENCE):
                    await response.write(_text(batch, table, asked, is_first=is_first).encode())
                is_first = False
                await asyncio.sleep(0)
    return response


def _text(rows: list[Row], table: Table, asked: ExportQuery, *, is_first: bool) -> str:
    if asked.format == "jsonl":
        return "".join(json_lines(rows))
    columns, delimiter = columns_of(table, details=asked.details), "," if asked.format == "csv" else "\t"
    return BOM * (is_first and asked.details) + "".join(delimited_lines(rows, columns, delimiter, header=is_first))
