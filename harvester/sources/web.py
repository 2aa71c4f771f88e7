"""URLs as sources: those that the user names, and those that an engine returns."""

import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING

from harvester.errors import Skipped, TaskError
from harvester.fetch.urls import lane_of, normalise, redacted
from harvester.outcome import Outcome
from harvester.sources.crawl import Crawl
from harvester.sources.frontier import HIT, SHORTCUT, URL
from harvester.sources.scope import OUT_OF_SCOPE, Scope
from morphology.errors import InputError
from storage import sessions
from storage.records import Findings
from storage.tasks import Task

if TYPE_CHECKING:
    from harvester.run import Handler, Run

log = logging.getLogger(__name__)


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
    web = _Web(run)
    return {URL: web.read, HIT: web.read, SHORTCUT: web.take_shortcut}


class _Web:
    """Keeps the counts that tell how seeds and hits fared."""

    def __init__(self, run: "Run") -> None:
        self._run = run
        self._started: Crawl | None = None

    async def read(self, task: Task) -> Outcome:
        try:
            outcome = await (await self._crawl()).visit(task)
        except Skipped as skipped:
            if task.payload.get("named"):
                log.warning("%s is not read: %s", task.key, skipped)
            raise
        except TaskError as error:
            error.counts["dead-links", task.payload.get("suffix", "")] += 1
            error.counts["seeds-failed", ""] += task.payload.get("seed", False)
            raise
        if task.payload.get("seed") and not outcome.counts["redirects", ""]:
            outcome.count("seeds-read")
        if task.payload.get("named") and (left := outcome.counts[f"skipped:{OUT_OF_SCOPE}", ""]):
            log.warning("%s lists %d pages of other sites, which only --scope any fetches", task.key, left)
        if task.kind == HIT and outcome.findings and _is_gone(task, outcome.findings[0]):
            outcome.count("gone", suffix=task.payload["suffix"])
        return outcome

    async def take_shortcut(self, task: Task) -> Outcome:
        return await (await self._crawl()).frontier.take_shortcut(task)

    async def _crawl(self) -> Crawl:
        if self._started is None:
            lanes = await sessions.named_hosts(self._run.reader, self._run.session_id)
            self._started = self._started or Crawl(self._run, Scope(self._run.settings, lanes))
        return self._started


def _is_gone(task: Task, findings: Findings) -> bool:
    if expected := task.payload["expect"]:
        return not any(found.word in expected or found.form.lower() in expected for found in findings.occurrences)
    suffix = task.payload["suffix"]
    return bool(suffix) and not any(found.suffix == suffix for found in findings.occurrences)
