"""A host's cookies, without which some sites redirect for ever.

aiohttp's jar grows with every host that it meets. These are few, go to no other host, and are forgotten with theirs.
"""

import re
from collections.abc import Iterable

MOST_COOKIES = 16

_COOKIE = re.compile(r" *([!-:<>-~]{1,256}) *= *([ -:<-~]{0,4096})(?:;|$)")
_SECURE = re.compile(r"; *secure *(?:;|$)", re.IGNORECASE)
_DELETED = re.compile(r"; *(?:max-age *= *(?:0 *(?:;|$)|-)|expires *=[^;]*\b1970\b)", re.IGNORECASE)


class Cookies:
    def __init__(self) -> None:
        self._values: dict[str, tuple[str, bool]] = {}

    def keep(self, headers: Iterable[str]) -> None:
        for header in headers:
            if cookie := _COOKIE.match(header):
                self._values.pop(cookie[1], None)
                if not _DELETED.search(header):
                    self._values[cookie[1]] = (cookie[2].strip(), bool(_SECURE.search(header)))
                if len(self._values) > MOST_COOKIES:
                    del self._values[next(iter(self._values))]

    def header(self, url: str) -> str:
        """The Cookie header for one of the host's URLs, or nothing."""
        https = url.startswith("https:")
        return "; ".join(f"{name}={value}" for name, (value, secure) in self._values.items() if https or not secure)
