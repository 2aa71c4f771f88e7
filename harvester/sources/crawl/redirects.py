"""A redirect is a task of its own, so scope, robots.txt, the guard, the pace and fetch-once hold at each hop."""

from harvester.errors import TaskError
from harvester.fetch.cookies import Cookies
from harvester.fetch.urls import MOST_REDIRECTS, lane_of, normalise, resolve
from storage.tasks import Task

_AGAIN = "#again"
_REMEMBERED = 10_000


def address_of(task: Task) -> str:
    """The normalised URL that a task reads."""
    return task.key.removesuffix(_AGAIN)


def request_of(task: Task) -> str:
    """The URL to send, which keeps a session id when the server insists on one."""
    return str(task.payload.get("exact", task.key))


class Redirects:
    def __init__(self, cookies: Cookies) -> None:
        self._cookies = cookies
        self._targets: dict[tuple[str, str], str] = {}

    def next_hop(self, task: Task, location: str) -> Task:
        source = address_of(task)
        chain = [*task.payload.get("chain", ()), source]
        if not (exact := resolve(location, request_of(task))) or not (target := normalise(exact)):
            raise TaskError("bad-redirect", "it points to no http or https URL")
        if len(chain) > MOST_REDIRECTS:
            raise TaskError("too-many-redirects", f"over {MOST_REDIRECTS} from {chain[0]}")
        payload = {name: value for name, value in task.payload.items() if name != "exact"} | {"chain": chain}
        if not self._closes_a_circle(task.kind, source, target) and target not in chain:
            return Task(task.kind, target, lane_of(target), payload, task.priority)
        # A site may send us back to where we came from, now with a cookie or a session id. That is followed once.
        if payload.get("again") or not (exact != target or self._cookies.header(exact)):
            raise TaskError("redirect-loop", f"back to {target}")
        return Task(
            task.kind, target + _AGAIN, lane_of(target), payload | {"exact": exact, "again": True}, task.priority
        )

    def _closes_a_circle(self, kind: str, source: str, target: str) -> bool:
        """When two URLs of a circle were both queued, neither's chain ever holds the whole of it."""
        if len(self._targets) >= _REMEMBERED:
            self._targets.clear()
        self._targets[kind, source] = target
        for _ in range(MOST_REDIRECTS):
            if target == source:
                return True
            target = self._targets.get((kind, target), "")
        return False
