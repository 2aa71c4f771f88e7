"""Notice a site that answers with a check for robots instead of its pages. The check is never worked around."""

import logging
import re
import zlib

from harvester.scan.result import ScanResult

log = logging.getLogger(__name__)

BOT_CHALLENGE = "bot-challenge"
SAME_PAGES = 3
"""URLs of a host that give one page in a row, after which it is suspect."""

_FEW_TOKENS, _FEW_CHARACTERS = 100, 700
_HEAD = 65_536
_REMEMBERED = 10_000
# What Cloudflare, DataDome, AWS, HUMAN, SiteGround, DDoS-Guard and Anubis put in their challenges alone.
_SIGNATURES = (
    *(b"_cf_chl_opt", b"cf-browser-verification", b"captcha-delivery.com/c.js", b"gokuProps", b'"px-captcha"'),
    *(b"/.well-known/sgcaptcha", b'"anubis_challenge"'),
)
_TITLE = re.compile(rb"<title>\s*(?:Just a moment(?:\.\.\.|\xe2\x80\xa6)|Checking your browser|DDoS-Guard\s*<)")


def is_challenge(body: bytes, reading: ScanResult) -> bool:
    """An article about these checks may quote their code, but it is longer."""
    if _is_long(reading):
        return False
    head = body[:_HEAD]
    return any(signature in head for signature in _SIGNATURES) or bool(_TITLE.search(head))


def _is_long(reading: ScanResult) -> bool:
    if reading.findings:
        return sum(count for _, count in reading.findings.tokens) > _FEW_TOKENS
    return reading.document is not None and len(reading.document.text) > _FEW_CHARACTERS


def marks_of(body: bytes, reading: ScanResult) -> tuple[int, ...]:
    """Hashes of the text, and of the markup less the digits of a request's number."""
    page = reading.findings or reading.document
    if page is None:
        return ()
    # A page with much to read is no challenge, whatever its markup.
    if len(body) > _HEAD or _is_long(reading):
        return (page.digest,)
    return page.digest, zlib.crc32(body.translate(None, b"0123456789abcdef"))


class Challenges:
    """Warns once for each host."""

    def __init__(self) -> None:
        self._runs: dict[str, tuple[tuple[int, ...], int]] = {}
        self._warned: set[str] = set()

    def note_page(self, host: str, marks: tuple[int, ...]) -> None:
        if len(self._runs) >= _REMEMBERED:
            self._runs.clear()
        last, length = self._runs.get(host, ((), 0))
        length = 1 if set(last).isdisjoint(marks) else length + 1
        self._runs[host] = marks, length
        if length == SAME_PAGES:
            self._warn(host, f"gives the same page for {length} URLs in a row: it may be a bot challenge or a login")

    def note_challenge(self, host: str) -> None:
        self._warn(host, "answers with a bot challenge, so its pages are not read: ask its owner for access")

    def _warn(self, host: str, problem: str) -> None:
        if host not in self._warned:
            self._warned.add(host)
            log.warning("%s %s", host, problem)
