"""How a task or a whole harvest ends badly."""

from collections import Counter


class HarvestError(Exception):
    """The session cannot go on, as when its engine is down. What is done is kept, and it can be resumed."""


class EngineDown(HarvestError):
    """It may only be starting, so the service tries again."""


class TaskError(Exception):
    """The task failed for good. It is counted under `reason`, and `resume --retry-failed` tries it again."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail
        self.counts: Counter[tuple[str, str]] = Counter()

    def __str__(self) -> str:
        return f"{self.reason} ({self.detail})" if self.detail else self.reason


class TransientError(TaskError):
    """Worth another try: the pool backs off and retries, and gives up after `--retries` of them."""


class SlowDown(TaskError):
    """A server of archives is overloaded. All the downloads from it back off together."""

    retry_after = 0.0


class ProcessLost(TaskError):
    """The process that had the task died or hung."""


class Skipped(TaskError):
    """Left alone on purpose, as when robots.txt forbids it. It is counted and not tried again."""


class NotYet(Exception):
    """The task's host needs a pause first. The task goes back to its lane, and no try is counted."""
