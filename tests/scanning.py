"""Put one page through the real scan."""

from functools import cache

from filters.context.signs import ANY_OBJECTION
from harvester.readers.page import Page
from harvester.scan.scanner import Scanner
from harvester.scan.setup import ScanSetup
from harvester.settings.options import settings_from

NOW = "2026-03-01T08:00:00Z"


@cache
def scanner(**options):
    return Scanner(ScanSetup.of(settings_from(options)))


def page(body, name="page.html", content_type="", **options):
    body = body.encode() if isinstance(body, str) else body
    return Page(f"https://a.example/{name}", "a.example", body, NOW, content_type, **options)


def read(*arguments, **options):
    return scanner().scan(page(*arguments, **options))


def findings(*arguments, **options):
    result = read(*arguments, **options)
    assert result.failure is None
    return result.findings


def words(*arguments, **options):
    """Those with an occurrence that no context filter objects to."""
    observed = findings(*arguments, **options).observations
    return {one.form.removesuffix("s") for one in observed if not one.signs & ANY_OBJECTION}


def text(*arguments, **options):
    return read(*arguments, index=True, **options).document.text
