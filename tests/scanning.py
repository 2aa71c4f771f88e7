"""Put one page through the real scan."""

from functools import cache

from harvester.page import Page
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from morphology.profile import load_profile

NOW = "2026-03-01T08:00:00Z"


@cache
def scanner():
    return Scanner(ScanSetup(load_profile("fr")))


def page(body, name="page.html", content_type="", **options):
    body = body.encode() if isinstance(body, str) else body
    return Page(f"https://a.example/{name}", "a.example", body, NOW, content_type, **options)


def read(*arguments, **options):
    return scanner().read(page(*arguments, **options))


def findings(*arguments, **options):
    reading = read(*arguments, **options)
    assert reading.failure is None
    return reading.findings


def words(*arguments, **options):
    """Those with an occurrence that no context filter rejected."""
    return {one.word for one in findings(*arguments, **options).occurrences if not one.reason}


def text(*arguments, **options):
    return read(*arguments, index=True, **options).document.text
