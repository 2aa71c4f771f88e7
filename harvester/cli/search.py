"""`webaffix search`."""

import sys
from contextlib import aclosing
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from harvester.cli.options import Db, FormatOption, Output
from harvester.cli.output import Format, write_rows
from harvester.settings.options import DEFAULT_DB
from morphology.errors import InputError


def search(
    query: Annotated[str, Argument(metavar="QUERY", help='Words with *, "a phrase", a OR b, and -word to leave out.')],
    db: Db = DEFAULT_DB,
    limit: Annotated[int, Option("--limit", metavar="N", min=0, help="Stop after N lines; 0 for all.")] = 1000,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """Print a concordance from the pages that `webaffix index` stored.

    Example: webaffix search 'dé*age -démarrage'
    """
    import asyncio

    rows = asyncio.run(_concordance(query, db, limit + 1 if limit else None))
    write_rows(rows[: limit or None], ("left", "word", "right", "url"), format, output)
    if not rows:
        print("No match.", file=sys.stderr)
    elif 0 < limit < len(rows):
        print(f"Stopped after {limit} lines: --limit 0 prints them all.", file=sys.stderr)


async def _concordance(query: str, path: Path, limit: int | None) -> list[dict[str, str]]:
    from harvester.sources.engines import concordance
    from storage import database, index

    wanted = concordance.parse(query)
    rows = []
    async with database.reading(path) as db, aclosing(concordance.lines(db, wanted)) as lines:
        if await index.is_empty(db):
            raise InputError(f"the index in {path} is empty: fill it with `webaffix index SOURCE`")
        async for line in lines:
            rows.append(asdict(line))
            if len(rows) == limit:
                break
    return rows
