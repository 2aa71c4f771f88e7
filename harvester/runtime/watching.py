"""What the tasks of a watch say of its sources, and how its round ends."""

import json

from aiosqlite import Connection

from harvester.runtime.retries import Report
from harvester.sources.crawl.frontier import OWN_FEED, URL
from storage import sessions, sources
from storage.sessions import Session, State
from storage.sources import Kind, News

_NAMED_PROBLEMS = 3


def news_of(report: Report) -> News:
    task, outcome = report.task, report.outcome
    if task.kind == URL:
        # The pages that a feed lists may fail or work: that says nothing of the feed.
        kind, is_source = outcome.proof_of_life, "seed" in task.payload or OWN_FEED in task.payload
    else:
        kind, is_source = Kind.PAGES if outcome.counts["pages", ""] or outcome.documents else Kind.UNREAD, True
    problem = report.problem if is_source else ""
    forms = {seen.form for page in outcome.findings for seen in page.observations}
    forms.update(*(json.loads(batch.forms) for batch in outcome.batches))
    return News(task.source_id, kind, outcome.counts["pages", ""], problem, forms)


def is_carried(report: Report) -> bool:
    """An entry that failed for a passing cause may have left its feed by the next round, so it stays queued."""
    return bool(report.task.source_id and report.may_pass and "nesting" in report.task.payload)


async def end_round(db: Connection, session: Session) -> None:
    was_read, problems = await sources.end_round(db, session.name)
    done = await sessions.counters(db, session.id)
    if not problems and done["seeds-failed"] and not done["seeds-read"]:
        # The URLs of a list are no sources of their own.
        problems = [str(failure) for failure in await sessions.failures(db, session.id, _NAMED_PROBLEMS)]
    if was_read or not problems:
        await sessions.finish(db, session.id)
        return
    more = f"; and {len(problems) - _NAMED_PROBLEMS} more" if problems[_NAMED_PROBLEMS:] else ""
    error = f"no source could be read. {'; '.join(problems[:_NAMED_PROBLEMS])}{more}"
    await sessions.finish(db, session.id, State.FAILED, error)
