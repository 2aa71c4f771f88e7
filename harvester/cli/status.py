"""`webaffix status`."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from harvester.cli.options import Db
from harvester.cli.output import Format, write_rows
from harvester.reports.status import status as read_status
from harvester.runtime import blocking
from harvester.settings.options import DEFAULT_DB
from storage.database import reading

SHOWN_FAILURES, SHOWN_AFFIXES = 30, 15
_STEPS = {
    "occurrences": "occurrences of unknown words",
    "kept_occurrences": "… that pass the context filters",
    "words": "unknown words",
    "candidates": "candidates",
    "pairs": "confirmed pairs",
}


class StatusFormat(StrEnum):
    TABLE = "table"
    JSON = "json"


def status(
    db: Db = DEFAULT_DB,
    format: Annotated[StatusFormat, Option("--format", help="How to write it.")] = StatusFormat.TABLE,
) -> None:
    """Show the sessions, the funnel from pages to pairs, rejections and failures.

    Example: webaffix status --format json
    """
    state = blocking.run(_read(db))
    if format is StatusFormat.JSON:
        print(json.dumps(state, ensure_ascii=False, indent=2))
        return
    columns = ["name", "state", "started_at", "pages", "indexed", "failures", "tasks_left", "error"]
    _show("Sessions", state["sessions"], [name for name in columns if any(row[name] for row in state["sessions"])])
    steps = [(label, row["suffix"], row[step]) for step, label in _STEPS.items() for row in state["suffixes"]]
    _by_suffix(f"Funnel, from {state['totals']['pages']:,} pages", "step", steps)
    for trait, counts in state["lexemes"].items():
        rows = [{trait: name, "candidates": count} for name, count in counts.items()]
        _show(f"Candidates by {'category' if trait == 'pos' else trait}", rows[:SHOWN_AFFIXES], [trait, "candidates"])
    for unit in ("occurrences", "words"):
        rejected = [(row["reason"], row["suffix"], row[unit]) for row in state["rejections"] if row[unit]]
        _by_suffix(f"Rejected {unit}", "reason", rejected)
    work = [(row["name"], row["suffix"], row["amount"]) for row in state["counters"] if "tasks-" not in row["name"]]
    _by_suffix("Work", "counter", [cell for cell in work if not cell[0].startswith("dropped:")])
    _by_suffix("Dropped past a page's limit", "counter", [cell for cell in work if cell[0].startswith("dropped:")])
    _show("Failures", state["failures"][:SHOWN_FAILURES], ["reason", "host", "count", "example", "detail"])
    if (more := len(state["failures"]) - SHOWN_FAILURES) > 0:
        print(f"… and {more:,} more rows, which --format json lists\n")
    reviewed = [{"list": name, **row} for name, row in state["reviews"].items() if row["precision"] is not None]
    _show("Reviews", reviewed, ["list", "accepted", "rejected", "pending", "precision"])


async def _read(path: Path) -> dict[str, Any]:
    from storage.lock import is_taken

    async with reading(path) as db:
        return await read_status(db, harvesting=is_taken(path))


def _by_suffix(title: str, heading: str, cells: Iterable[tuple[str, str, int]]) -> None:
    rows: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for label, suffix, count in cells:
        rows[label][f"-{suffix}"] = count
    suffixes = sorted({suffix for row in rows.values() for suffix in row} - {"-"})
    table = [{heading: label, **row, "total": sum(row.values())} for label, row in rows.items()]
    _show(title, table, [heading, *suffixes, "total"])


def _show(title: str, rows: Sequence[dict[str, Any]], columns: Sequence[str]) -> None:
    if rows:
        write_rows(rows, columns, Format.TABLE, title=title)
        print()
