"""What a harvest prints when it ends: its best pairs with their evidence, then its totals."""

import logging
import re
import sys
from contextlib import aclosing
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from harvester.reports.rows import cell
from harvester.settings.stored import settings_of
from storage import reports, sessions
from storage.database import reading
from storage.sessions import Session

log = logging.getLogger(__name__)

SHOWN_PAIRS = 40
SHOWN_FAILURES = 5


async def print_summary(path: Path, session: Session, where: str) -> None:
    """`where` is the `--db` option that further commands need."""
    async with reading(path) as db:
        done = await sessions.counters(db, session.id)
        if settings_of(session).index_only:
            await _report_failures(db, session, where)
            log.info("%s indexed. Try: webaffix search 'dé*age'%s", _number(done["indexed"], "page"), where)
            return
        mine = reports.Selection(session=session.name)
        await _print_pairs(db, mine)
        await _report_failures(db, session, where)
        candidates, pairs = await reports.totals(db, mine)
    skipped = [f"{count:,} {name.removeprefix('skipped:')}" for name, count in done.items() if "skipped:" in name]
    if skipped:
        log.info("Skipped: %s.", ", ".join(skipped))
    if dropped := [f"{count:,} {name.removeprefix('dropped:')}" for name, count in done.items() if "dropped:" in name]:
        log.warning("Dropped past a page's limit: %s.", ", ".join(dropped))
    totals = [_number(done["pages"], "page"), _number(candidates, "candidate"), _number(pairs, "pair")]
    if done["unchanged"]:
        totals[0] += f" ({done['unchanged']:,} more were unchanged)"
    shown = f" (the best {SHOWN_PAIRS} are above)" if pairs > SHOWN_PAIRS else ""
    log.info("%s: %s%s. Next: webaffix export candidates%s", session.name, ", ".join(totals), shown, where)


def _number(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


async def _print_pairs(db: Connection, selection: reports.Selection) -> None:
    shown: set[tuple[str, str]] = set()
    async with aclosing(reports.evidence(db, selection)) as rows:
        async for row in rows:
            if (row["word"], row["base"]) not in shown:
                if len(shown) == SHOWN_PAIRS:
                    break
                shown.add((row["word"], row["base"]))
                _print_pair(row)
    sys.stdout.flush()


def _print_pair(row: dict[str, Any]) -> None:
    forms = re.compile(rf"\b(?:{re.escape(row['word'])}\w?|{re.escape(row['base_form'])})\b", re.IGNORECASE)
    bold, dim, plain = ("\x1b[1m", "\x1b[2m", "\x1b[0m") if sys.stdout.isatty() else ("", "", "")
    print(f"{bold}{row['word']} ← {row['base']}{plain}  {row['score']:.2f}")
    for context in dict.fromkeys([row["word_context"], row["base_context"]]):
        print("    " + forms.sub(lambda form: bold + form[0] + plain, cell(context)))
    print(f"    {dim}{cell(row['url'])}{plain}\n")


async def _report_failures(db: Connection, session: Session, where: str) -> None:
    for failure in await sessions.failures(db, session.id, SHOWN_FAILURES):
        log.warning("%s", failure)
    if (count := await sessions.failure_count(db, session.id)) > SHOWN_FAILURES:
        log.warning("%s in all, which `webaffix status%s` lists", _number(count, "failure"), where)
