"""A session's cookies, without which some sites redirect for ever.

aiohttp's jar grows with every host that it meets. These are few, and go back to their own host alone.
"""

import re
from collections.abc import Iterable

from harvester.fetch.urls import lane_of

MOST_COOKIES, MOST_HOSTS = 16, 1024

_COOKIE = re.compile(r" *([!-:<>-~]{1,256}) *= *([ -:<-~]{0,4096})(?:;|$)")
_SECURE = re.compile(r"; *secure *(?:;|$)", re.IGNORECASE)
_DELETED = re.compile(r"; *(?:max-age *= *(?:0 *(?:;|$)|-)|expires *=[^;]*\b1970\b)", re.IGNORECASE)


class Cookies:
    def __init__(self) -> None:
        self._jars: dict[str, dict[str, tuple[str, bool]]] = {}

    def keep(self, url: str, headers: Iterable[str]) -> None:
        for cookie in filter(None, map(_COOKIE.match, headers)):
            jar = self._jars[lane_of(url)] = self._jars.pop(lane_of(url), {})
            jar.pop(cookie[1], None)
            if not _DELETED.search(cookie.string):
                jar[cookie[1]] = (cookie[2].strip(), bool(_SECURE.search(cookie.string)))
            if len(jar) > MOST_COOKIES:
                del jar[next(iter(jar))]
            if len(self._jars) > MOST_HOSTS:
                del self._jars[next(iter(self._jars))]

    def header(self, url: str) -> str:
        """The Cookie header for a URL, or nothing."""
        if not (jar := self._jars.get(lane_of(url))):
            return ""
        https = url.startswith("https:")
        return "; ".join(f"{name}={value}" for name, (value, secure) in jar.items() if https or not secure)
