"""URLs as sources: those that the user names, and those that an engine returns."""

import logging
from collections.abc import Sequence

from harvester.errors import Skipped, TaskError
from harvester.fetch.urls import lane_of, normalise
from harvester.settings.stored import redacted
from harvester.sources.context import Handler, SessionContext
from harvester.sources.crawl.frontier import HIT, SHORTCUT, URL
from harvester.sources.crawl.scope import OUT_OF_SCOPE, Scope
from harvester.sources.crawl.visit import Crawl
from harvester.sources.outcome import Outcome
from morphology.errors import InputError
from morphology.profile import Profile
from storage import sessions
from storage.facts.records import Findings
from storage.tasks import Task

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


def handlers(context: SessionContext) -> dict[str, Handler]:
    web = _Web(context)
    return {URL: web.read, HIT: web.read, SHORTCUT: web.take_shortcut}


class _Web:
    """Keeps the counts that tell how seeds and hits fared."""

    def __init__(self, context: SessionContext) -> None:
        self._context = context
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
        if task.kind == HIT and outcome.findings and _is_gone(task, outcome.findings[0], self._context.setup.profile):
            outcome.count("gone", suffix=task.payload["suffix"])
        return outcome

    async def take_shortcut(self, task: Task) -> Outcome:
        return await (await self._crawl()).frontier.take_shortcut(task)

    async def _crawl(self) -> Crawl:
        if self._started is None:
            lanes = await sessions.named_hosts(self._context.reader, self._context.session_id)
            self._started = self._started or Crawl(self._context, Scope(self._context.settings, lanes))
        return self._started


def _is_gone(task: Task, findings: Findings, profile: Profile) -> bool:
    """Whether the page no longer has what the engine said."""
    forms = {observation.form for observation in findings.observations}
    if expected := task.payload["expect"]:
        return forms.isdisjoint(expected)
    suffix = task.payload["suffix"]
    return bool(suffix) and not any(form.endswith((suffix, suffix + profile.plural)) for form in forms)
