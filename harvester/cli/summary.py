"""What a harvest prints when it ends: its newest words with their evidence, then its totals."""

import logging
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from aiosqlite import Connection

from harvester.cli.wording import counted
from harvester.reports.rows import cell
from harvester.settings.stored import settings_of
from morphology.formation.derivation import Novelty
from storage import listings, reports, sessions
from storage.database import reading
from storage.listings import Position
from storage.quotations import quotations
from storage.selection import Selection
from storage.sessions import Session

log = logging.getLogger(__name__)

SHOWN = 40
SHOWN_FAILURES = 5
_HEADINGS = {
    Novelty.UNRECORDED: "New: in no dictionary or list",
    Novelty.RECORDED: "Recorded: in a broad list, but in no dictionary",
    Novelty.ESTABLISHED: "Established: only the lexicon lacks them",
}


async def print_summary(path: Path, session: Session, where: str) -> None:
    """`where` is the `--db` option that further commands need."""
    async with reading(path) as db:
        done = await sessions.counters(db, session.id)
        if settings_of(session).index_only:
            await _report_failures(db, session, where)
            log.info("%s indexed. Try: webaffix search 'dé*age'%s", counted(done["indexed"], "page"), where)
            return
        mine = Selection(session=session.name)
        listed = await _print_findings(db, mine)
        await _report_failures(db, session, where)
        candidates, pairs = await reports.totals(db, mine)
    skipped = [f"{count:,} {name.removeprefix('skipped:')}" for name, count in done.items() if "skipped:" in name]
    if skipped:
        log.info("Skipped: %s.", ", ".join(skipped))
    if dropped := [f"{count:,} {name.removeprefix('dropped:')}" for name, count in done.items() if "dropped:" in name]:
        log.warning("Dropped past a page's limit: %s.", ", ".join(dropped))
    totals = [counted(done["pages"], "page"), counted(candidates, "candidate"), counted(pairs, "pair")]
    if done["unchanged"]:
        totals[0] += f" ({done['unchanged']:,} more were unchanged)"
    shown = f" (the {SHOWN} newest are above)" if listed == SHOWN < candidates else ""
    log.info("%s: %s%s. Next: webaffix export candidates%s", session.name, ", ".join(totals), shown, where)


async def _print_findings(db: Connection, selection: Selection) -> int:
    """The newest first. Of the established words, only those that make a pair. Returns how many are shown."""
    shown = 0
    for novelty in Novelty:
        of_kind = replace(selection, novelty=(novelty.value,))
        pairs = (await listings.pairs(db, of_kind, Position(), SHOWN - shown)).rows
        words = (
            [] if novelty is Novelty.ESTABLISHED else (await listings.candidates(db, of_kind, Position(), SHOWN)).rows
        )
        paired = {row["word"] for row in pairs}
        rows = [*pairs, *({**row, "base": None} for row in words if row["word"] not in paired)][: SHOWN - shown]
        if rows:
            print(f"{_HEADINGS[novelty]}\n")
        quotes = await quotations(db, [(row["word"], row["base"]) for row in rows])
        for row, quoted in zip(rows, quotes, strict=True):
            _print_finding(row, quoted)
        if (shown := shown + len(rows)) == SHOWN:
            break
    sys.stdout.flush()
    return shown


def _print_finding(row: dict[str, Any], quoted: dict[str, Any]) -> None:
    spellings = (*row.get("forms", ()), row["word"], quoted["base_form"])
    forms = re.compile(rf"\b(?:{'|'.join(map(re.escape, filter(None, spellings)))})\w?\b", re.IGNORECASE)
    bold, dim, plain = ("\x1b[1m", "\x1b[2m", "\x1b[0m") if sys.stdout.isatty() else ("", "", "")
    base = f" ← {quoted['base']}" if quoted["base"] else f" (from {quoted['predicted']}?)" * bool(quoted["predicted"])
    print(f"{bold}{row['word']}{base}{plain}  {row['score']:.2f}  {dim}{row['pos']}{plain}")
    for context in dict.fromkeys(filter(None, [quoted["word_context"], quoted["base_context"]])):
        print("    " + forms.sub(lambda form: bold + form[0] + plain, cell(context)))
    print(f"    {dim}{cell(quoted['url'])}{plain}\n")


async def _report_failures(db: Connection, session: Session, where: str) -> None:
    for failure in await sessions.failures(db, session.id, SHOWN_FAILURES):
        log.warning("%s", failure)
    if (count := await sessions.failure_count(db, session.id)) > SHOWN_FAILURES:
        log.warning("%s in all, which `webaffix status%s` lists", counted(count, "failure"), where)
