"""One try at a task, and what its ending means for the queue."""

import logging
import random
import time

from harvester.errors import HarvestError, NotYet, Skipped, TaskError, TransientError
from harvester.readers.page import Failure
from harvester.runtime.writer import Report
from harvester.sources.context import Handler
from harvester.sources.outcome import Outcome
from morphology.errors import InputError
from storage.errors import StorageError
from storage.tasks import Task

log = logging.getLogger(__name__)

FIRST_BACKOFF, LONGEST_BACKOFF = 0.5, 300.0


async def attempt(handler: Handler, task: Task, retries: int) -> Report:
    try:
        return Report(task, await handler(task))
    except (NotYet, HarvestError, InputError, StorageError):
        raise
    except Skipped as skipped:
        outcome = Outcome(counts=skipped.counts)
        outcome.count(f"skipped:{skipped.reason}")
        return Report(task, outcome)
    except TaskError as error:
        if isinstance(error, TransientError) and task.attempts < retries:
            outcome = Outcome()
            outcome.count("retries")
            return Report(task, outcome, retry_at=time.time() + backoff(task.attempts))
        log.debug("%s: %s", task.key, error)
        return Report(task, Outcome(counts=error.counts), failure=Failure(task.key, error.reason, error.detail))
    except Exception as error:
        # A bug that one page sets off must not end a harvest of weeks.
        log.exception("unexpected error on %s", task.key)
        return Report(task, Outcome(), failure=Failure(task.key, "internal-error", type(error).__name__))


def backoff(attempts: int) -> float:
    """Exponential, with jitter so that tasks that failed together do not come back together."""
    return min(FIRST_BACKOFF * 2.0**attempts, LONGEST_BACKOFF) * random.uniform(1, 1.5)
