"""The rules of a robots.txt (RFC 9309)."""

import codecs
import re
from collections.abc import Iterator
from urllib.parse import quote_from_bytes

AGENT = "webaffix"
LARGEST_ROBOTS = 512 * 1024
"""Section 2.5 asks for at least 500 KiB."""

_AGENT_LINE = re.compile(r"\s*user[- ]?agent\s*:\s*([\w*-]*)", re.IGNORECASE)
# Protego would take this rule to open the folder too, which RFC 9309 does not. A star changes nothing else.
_INDEX = re.compile(r"^(\s*(?i:allow)[^#]*/index\.html)(?=\s*(?:#|$))")
_ASCII = bytes(range(0x20, 0x7F))


class Robots:
    def __init__(self, body: bytes = b"") -> None:
        from protego import Protego

        if len(body) > LARGEST_ROBOTS:
            # Half a rule would match more than the whole one.
            body = body[:LARGEST_ROBOTS].rpartition(b"\n")[0]
        self._rules = Protego.parse("\n".join(_with_exact_agent(_INDEX.sub(r"\1*", line)) for line in _lines(body)))
        self.sitemaps = tuple(self._rules.sitemaps)
        self.delay = self._rules.crawl_delay(AGENT) or 0.0

    def allows(self, url: str) -> bool:
        return self._rules.can_fetch(url, AGENT)


def _lines(body: bytes) -> Iterator[str]:
    if body.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        body = body.decode("utf-16", errors="replace").encode()
    for line in body.removeprefix(codecs.BOM_UTF8).splitlines():
        try:
            yield line.decode()
        except UnicodeDecodeError:
            # The site may link to /privé in either encoding, and means both.
            yield line.decode("cp1252", errors="replace")
            yield quote_from_bytes(line.expandtabs(1), safe=_ASCII)


def _with_exact_agent(line: str) -> str:
    """Section 2.2.1 compares whole tokens. Protego would not apply a group for `webaffix/1` to us."""
    if not (agent := _AGENT_LINE.match(line)):
        return line
    return f"User-agent: {agent[1] if agent[1].lower() in (AGENT, '*') else 'other'}"
