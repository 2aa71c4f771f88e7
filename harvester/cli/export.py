"""`webaffix export`."""

from contextlib import aclosing, closing
from enum import StrEnum
from itertools import chain, islice
from typing import Annotated

from aiosqlite import Connection
from typer import Argument, Option

from harvester.cli.options import Db, Output
from harvester.cli.output import Format, destination, write_rows
from harvester.reports.exports import BOM, LEXICON_FORMATS, ExportFormat, Table, check_format, columns_of, exported
from harvester.reports.traits import chosen, start_of
from harvester.runtime import blocking
from harvester.settings.options import DEFAULT_DB
from morphology.errors import InputError
from storage import reports, sessions
from storage.database import reading
from storage.selection import MIN_SCORE, Selection, Sort


class Review(StrEnum):
    PENDING = "pending"
    ACCEPTED = "accepted"
    REJECTED = "rejected"


def export(
    table: Annotated[Table, Argument(help="What to export.", show_default=False)],
    db: Db = DEFAULT_DB,
    format: Annotated[
        ExportFormat,
        Option(
            "--format",
            metavar="FORMAT",
            help="table, jsonl, csv or tsv; for pairs, also verbaction or morphynet; for candidates, also dela, lefff "
            "or unimorph.",
        ),
    ] = ExportFormat.TABLE,
    output: Output = None,
    min_score: Annotated[
        float, Option(min=0, max=1, metavar="X", help="Raise it for precision, lower it for recall.")
    ] = MIN_SCORE,
    suffix: Annotated[str, Option(metavar="age,tion", help="Only these suffixes.")] = "",
    session: Annotated[str | None, Option(metavar="NAME", help="Only words that this session met.")] = None,
    review: Annotated[Review | None, Option(help="Only rows in this state of review.")] = None,
    pos: Annotated[str, Option(metavar="noun,verb", help="Only these categories.")] = "",
    process: Annotated[str, Option(metavar="NAMES", help="Only prefix, suffix, conversion or compound.")] = "",
    affix: Annotated[str, Option(metavar="anti,isme", help="Only words formed with these affixes.")] = "",
    novelty: Annotated[str, Option(metavar="NAMES", help="Only unrecorded, recorded or established.")] = "",
    since: Annotated[
        str, Option(metavar="DATE", help="Only words first attested from this year, month or day on.")
    ] = "",
    sort: Annotated[
        Sort, Option(metavar="ORDER", help="score, recent (by first attestation), frequency, novelty or found.")
    ] = Sort.SCORE,
    details: Annotated[
        bool, Option("--details", help="Add a sentence, its URL and date, and the decision. Made for a spreadsheet.")
    ] = False,
) -> None:
    """Write the findings, best first. It works while a harvest runs.

    Example: webaffix export pairs --format csv --output pairs.csv
    """
    check_format(table, format)
    if output and output.exists() and db.exists() and output.samefile(db):
        raise InputError(f"--output would overwrite the database {db}")
    suffixes = tuple(ending.strip(" -").lower() for ending in suffix.split(",") if ending.strip())
    selection = Selection(
        min_score,
        suffixes,
        session,
        review,
        pos=chosen("pos", pos),
        process=chosen("process", process),
        affix=chosen("affix", affix),
        novelty=chosen("novelty", novelty),
        since=start_of(since),
        sort=sort,
    )

    async def select(connection: Connection) -> reports.Rows:
        if session and not await sessions.named(connection, session):
            raise InputError(f"{db} has no session named {session!r}: `webaffix status` lists them")
        async with aclosing(exported(connection, table, selection, details=details)) as found:
            async for row in found:
                yield row

    with closing(blocking.stream(reading(db), select)) as stream:
        # Read ahead, so that an error comes before the header.
        rows = chain(list(islice(stream, 1)), stream)
        if format not in LEXICON_FORMATS:
            write_rows(rows, columns_of(table, details=details), Format(format), output, mark=BOM * details)
            return
        from harvester.reports.lexicon_formats import lexicon_lines

        with destination(output) as file:
            file.writelines(lexicon_lines(rows, format, db, session))
