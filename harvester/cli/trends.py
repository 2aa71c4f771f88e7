"""`webaffix trends`: the words that are rising, and their frequency over time."""

import logging
from math import ceil
from typing import Annotated, Any

from typer import Option

from harvester.cli.options import Db, FormatOption, Output
from harvester.cli.output import Format, write_rows
from harvester.cli.predict import Words, given_words
from harvester.reports import trends as report
from harvester.settings.options import DEFAULT_DB

log = logging.getLogger(__name__)

_BARS = "·▁▂▃▄▅▆▇█"
_DRAWN = 48
"""The latest periods, which fit on a line."""


def trends(
    words: Words = None,
    period: Annotated[
        str | None,
        Option(metavar="2020|2020-04", help="The year or month to rank by; the latest by default."),
    ] = None,
    by: Annotated[report.Unit | None, Option(help="The step of the series; by default, that of --period.")] = None,
    db: Db = DEFAULT_DB,
    format: FormatOption = Format.TABLE,
    output: Output = None,
) -> None:
    """List the words that are rising, or follow the given ones, per million words of dated text.

    Example: webaffix trends --period 2020
    """
    wanted = list(given_words([word.lower() for word in words or ()], None))

    if not (rows := report.trends_in(db, wanted, period, by)):
        log.info("No word rose beyond chance. A rise shows only on sites that also have earlier text.")
    for row in rows:
        if not any(point["occurrences"] for point in row["series"]):
            log.warning("%s has no dated occurrence: `webaffix explain` says why", row["word"])
    if format in (Format.CSV, Format.TSV):
        points = ({"word": row["word"], **point} for row in rows for point in row["series"])
        write_rows(points, ("word", "period", "occurrences", "per_million"), format, output)
    elif format is Format.JSONL:
        write_rows(rows, (), format, output)
    elif rows:
        span = " to ".join(rows[0]["series"][-_DRAWN:][end]["period"] for end in (0, -1))
        drawn = (
            {**row, "expected": f"{row['expected']:.1f}", "g": f"{row['g']:.0f}", span: _curve(row["series"][-_DRAWN:])}
            for row in rows
        )
        write_rows(drawn, ("word", "period", "pages", "expected", "g", span), format, output)


def _curve(series: list[dict[str, Any]]) -> str:
    most = max(point["per_million"] for point in series) or 1
    return "".join(_BARS[ceil(point["per_million"] / most * (len(_BARS) - 1))] for point in series)
