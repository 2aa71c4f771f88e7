"""Learn an origin's rules before its first page: robots.txt, then tdmrep.json.

Each step is one request. Between two, the task gives up its worker with NotYet if the host needs a pause.
"""

import random
import time
from collections.abc import Awaitable, Callable

from harvester.errors import TaskError, TransientError
from harvester.fetch.hosts import CLOSED_SECONDS, DAY, LONGEST_WAIT, SILENCES, Host, Hosts, Rules
from harvester.fetch.reply import Reply
from harvester.fetch.robots import Robots
from harvester.fetch.tdm import TDM_PATH, Reservations
from harvester.fetch.urls import lane_of, origin_of, resolve

MOST_REDIRECTS = 5
"""RFC 9309, 2.3.1.2."""
ROBOTS_PATH = "/robots.txt"


class Survey:
    def __init__(self, hosts: Hosts, get: Callable[[str, str], Awaitable[Reply]], retries: int) -> None:
        """`get(url, lane)` reads a small file on behalf of a lane, which waits meanwhile."""
        self._hosts = hosts
        self._get = get
        self._retries = retries

    async def robots(self, url: str) -> Robots:
        origin, host, rules = self._state(url)
        while time.monotonic() >= rules.expires:
            try:
                await self._ask_for_robots(origin, host, rules)
            except TaskError as error:
                self._robots_failed(host, rules, error)
        if rules.robots is None:
            raise TaskError(*rules.error)
        if rules.robots.delay > LONGEST_WAIT:
            raise TaskError("crawl-delay", f"robots.txt asks for {rules.robots.delay:,.0f} s between requests")
        return rules.robots

    async def reservations(self, url: str, robots: Robots) -> Reservations:
        origin, host, rules = self._state(url)
        while rules.reservations is None:
            try:
                body = await self._tdm_file(origin, rules, robots)
            except TaskError as error:
                if host.closed or error.reason == "private-address":
                    raise
                # The file is optional, so a host that cannot serve it is kept. Its headers and tags still count.
                body = None if self._will_retry(host, rules, error, min(self._retries, 1)) else b""
            if body is not None:
                rules.reservations, rules.redirects, rules.failures = Reservations(body), [], 0
        return rules.reservations

    def _state(self, url: str) -> tuple[str, Host, Rules]:
        origin, host = origin_of(url), self._hosts[lane_of(url)]
        if origin not in host.rules:
            host.rules[origin] = Rules()
        return origin, host, host.rules[origin]

    async def _ask_for_robots(self, origin: str, host: Host, rules: Rules) -> None:
        url = rules.redirects[-1] if rules.redirects else origin + ROBOTS_PATH
        is_own_file = url == origin_of(url) + ROBOTS_PATH
        if is_own_file and (known := self._state(url)[2]).robots and time.monotonic() < known.expires:
            _learn(host, rules, known.robots)
            return
        reply = await self._get(url, lane_of(origin))
        target = reply.location and resolve(reply.location, url)
        if target and len(rules.redirects) < MOST_REDIRECTS:
            rules.redirects.append(target)
            return
        # Any other answer, such as a 403 or endless redirects, means that there are no rules (2.3.1.3).
        robots = Robots(reply.body)
        _learn(host, rules, robots)
        if is_own_file and not target:
            _learn(*self._state(url)[1:], robots)

    def _robots_failed(self, host: Host, rules: Rules, error: TaskError) -> None:
        """Nothing may be fetched, unless an older copy is at hand (2.3.1.4)."""
        if error.reason == "private-address" and not rules.redirects:
            # Another session may have named this host.
            raise error
        rules.redirects = []
        # A host that has never said a word is most often a dead or mistyped one.
        mute = not host.has_answered and error.reason in (*SILENCES, "timeout")
        retries = min(self._retries, 1) if mute else self._retries
        if rules.robots is None and self._will_retry(host, rules, error, retries):
            return
        rules.expires = time.monotonic() + CLOSED_SECONDS
        answered = error.reason.startswith("http-")
        rules.error = ("robots-unreachable", error.reason) if answered else (error.reason, error.detail)

    async def _tdm_file(self, origin: str, rules: Rules, robots: Robots) -> bytes | None:
        """None if another request is needed."""
        url = rules.redirects[-1] if rules.redirects else origin + TDM_PATH
        if not robots.allows(url):
            return b""
        reply = await self._get(url, lane_of(origin))
        target = reply.location and resolve(reply.location, url)
        # Many sites send every unknown path to their home page.
        if target and target.startswith(f"{origin}/") and target.endswith(".json") and not rules.redirects:
            rules.redirects.append(target)
            return None
        return reply.body

    @staticmethod
    def _will_retry(host: Host, rules: Rules, error: TaskError, retries: int) -> bool:
        if not isinstance(error, TransientError) or rules.failures >= retries:
            return False
        host.pause(min(2.0**rules.failures / 2, LONGEST_WAIT) * random.uniform(1, 1.5))
        rules.failures += 1
        return True


def _learn(host: Host, rules: Rules, robots: Robots) -> None:
    rules.robots, rules.reservations, rules.redirects, rules.failures = robots, None, [], 0
    rules.expires = time.monotonic() + DAY
    delays = (known.robots.delay for known in host.rules.values() if known.robots)
    host.crawl_delay = max((delay for delay in delays if delay <= LONGEST_WAIT), default=0.0)
