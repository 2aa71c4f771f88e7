"""URLs as sources: those that the user names, and those that an engine returns."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from harvester.errors import NotYet, Skipped, TaskError
from harvester.fetch.urls import lane_of, normalise, redacted, site_of
from harvester.outcome import Outcome
from harvester.page import Page, timestamp
from morphology.errors import InputError
from storage.records import Findings
from storage.tasks import Task

if TYPE_CHECKING:
    from harvester.run import Handler, Run

URL, HIT = "url", "hit"
MOST_REDIRECTS = 10


def seed_task(url: str, *, named: bool) -> Task:
    """`named` is for a SOURCE argument, as opposed to a line of `--urls`."""
    if not (key := normalise(url)):
        raise InputError(f"{redacted(url)[:200]}: not a valid http or https URL")
    return Task(URL, key, lane_of(key), {"seed": True, "named": named})


def hit_task(url: str, *, suffix: str = "", expect: Sequence[str] = ()) -> Task | None:
    """A page that an engine says holds one of the `expect` words, or else an unknown word with that suffix."""
    key = normalise(url)
    return Task(HIT, key, lane_of(key), {"suffix": suffix, "expect": list(expect)}) if key else None


def handlers(run: "Run") -> dict[str, "Handler"]:
    return dict.fromkeys([URL, HIT], partial(_visit, run))


async def _visit(run: "Run", task: Task) -> Outcome:
    try:
        return await _read(run, task)
    except Skipped:
        raise
    except TaskError as error:
        error.counts["dead-links", task.payload.get("suffix", "")] += 1
        error.counts["seeds-failed", ""] += task.payload.get("seed", False)
        raise


async def _read(run: "Run", task: Task) -> Outcome:
    await run.fetcher.clear(task.key)
    if not run.budget.take():
        raise NotYet
    outcome = Outcome()
    try:
        reply = await run.fetcher.get(task.key, {})
        if reply.location:
            return Outcome(spawned=[_redirected(task, reply.location)])
        index = run.indexing and task.kind == URL
        page = Page(task.key, site_of(task.key), reply.body, timestamp(), reply.header("Content-Type"), index=index)
        outcome.add(await run.scans.read(page))
    finally:
        if not (outcome.findings or outcome.documents):
            run.budget.give_back()
    outcome.count("seeds-read", task.payload.get("seed", False))
    if outcome.findings and _is_gone(task, outcome.findings[0]):
        outcome.count("gone", suffix=task.payload["suffix"])
    return outcome


def _redirected(task: Task, location: str) -> Task:
    chain = [*task.payload.get("chain", []), task.key]
    if not (target := normalise(location, task.key)):
        raise TaskError("bad-redirect")
    if target in chain or len(chain) > MOST_REDIRECTS:
        raise TaskError("redirect-loop")
    return Task(task.kind, target, lane_of(target), task.payload | {"chain": chain})


def _is_gone(task: Task, findings: Findings) -> bool:
    if expected := task.payload.get("expect"):
        return not any(found.word in expected or found.form.lower() in expected for found in findings.occurrences)
    suffix = task.payload.get("suffix")
    return bool(suffix) and not any(found.suffix == suffix for found in findings.occurrences)
