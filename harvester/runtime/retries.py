"""One try at a task, and what its ending means for the queue."""

import logging
import random
import time
from dataclasses import dataclass
from typing import Any

from harvester.errors import HarvestError, NotYet, Skipped, TaskError, TransientError
from harvester.fetch.hosts import SILENCES
from harvester.readers.page import Failure
from harvester.sources.context import Handler
from harvester.sources.outcome import Outcome
from morphology.errors import InputError
from storage.errors import StorageError
from storage.tasks import Task

log = logging.getLogger(__name__)

FIRST_BACKOFF, LONGEST_BACKOFF = 0.5, 300.0
_OUTAGES = ("host-down", "retry-after", "robots-unreachable", "timeout", *SILENCES)


@dataclass(frozen=True, slots=True)
class Report:
    """How a task ended. With no `failure`, `retry_at` or `progress`, it is done."""

    task: Task
    outcome: Outcome
    failure: Failure | None = None
    retry_at: float | None = None
    progress: dict[str, Any] | None = None
    """The task goes on, and would start again from this payload."""
    problem: str = ""
    """Why it failed or was skipped."""
    may_pass: bool = False
    """Its failure may be gone in some hours."""

    @property
    def weight(self) -> int:
        outcome = self.outcome
        pages = len(outcome.findings) + sum(batch.pages for batch in outcome.batches) // 4
        return 1 + pages + 4 * len(outcome.documents) + len(outcome.spawned) // 20


async def attempt(handler: Handler, task: Task, retries: int) -> Report:
    try:
        return Report(task, await handler(task))
    except (NotYet, HarvestError, InputError, StorageError):
        raise
    except Skipped as skipped:
        outcome = Outcome(counts=skipped.counts)
        outcome.count(f"skipped:{skipped.reason}")
        return Report(task, outcome, problem=printable(str(skipped)))
    except TaskError as error:
        if isinstance(error, TransientError) and task.attempts < retries:
            outcome = Outcome()
            outcome.count("retries")
            return Report(task, outcome, retry_at=time.time() + backoff(task.attempts))
        log.debug("%s: %s", task.key, error)
        failure = Failure(task.key, error.reason, error.detail)
        may_pass = isinstance(error, TransientError) or error.reason in _OUTAGES
        return Report(task, Outcome(counts=error.counts), failure, problem=printable(str(error)), may_pass=may_pass)
    except Exception as error:
        # A bug that one page sets off must not end a harvest of weeks.
        log.exception("unexpected error on %s", task.key)
        failure = Failure(task.key, "internal-error", type(error).__name__)
        return Report(task, Outcome(), failure, problem=failure.reason)


def printable(detail: str) -> str:
    """A detail may be long, and may quote bytes that are not text."""
    return detail[:300].encode(errors="replace").decode()


def backoff(attempts: int) -> float:
    """Exponential, with jitter so that tasks that failed together do not come back together."""
    return min(FIRST_BACKOFF * 2.0**attempts, LONGEST_BACKOFF) * random.uniform(1, 1.5)
