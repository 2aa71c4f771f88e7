"""What a browser remembers of its user: a name to sign decisions with, and how far the last visit went."""

import re
import time
from typing import NamedTuple
from urllib.parse import quote, unquote

from aiohttp import web

from harvester.reports.rows import cell
from harvester.service.web.addresses import root

BETWEEN_VISITS = 30 * 60
"""Seconds. Coming back to the home page sooner is the same visit, and shows the same words."""
_NAME, _VISIT = "webaffix-reviewer", "webaffix-visit"
_YEAR = 365 * 86_400


class Visit(NamedTuple):
    """The first two are numbers of arrivals."""

    after: int
    """The words after this one are new."""
    shown: int
    time: int


def name_of(request: web.Request) -> str:
    return cell(unquote(request.cookies.get(_NAME, "")))[:60].strip()


def remember_name(request: web.Request, response: web.StreamResponse, name: str) -> None:
    _remember(request, response, _NAME, quote(name.strip()[:60]))


def visit_of(request: web.Request, latest: int) -> Visit:
    """The present visit, given the latest arrival."""
    now = int(time.time())
    kept = re.fullmatch(r"([0-9]{1,18})\.([0-9]{1,18})\.([0-9]{1,18})", request.cookies.get(_VISIT, ""))
    last = Visit(*map(int, kept.groups())) if kept else Visit(0, 0, now)
    after = last.shown if abs(now - last.time) > BETWEEN_VISITS else last.after
    # A number past the end was given by another database at this address.
    return Visit(after if max(last.shown, after) <= latest else 0, latest, now)


def remember_visit(request: web.Request, response: web.StreamResponse, visit: Visit) -> None:
    _remember(request, response, _VISIT, ".".join(map(str, visit)))


def _remember(request: web.Request, response: web.StreamResponse, name: str, value: str) -> None:
    response.set_cookie(name, value, max_age=_YEAR, path=root(request) or "/", httponly=True, samesite="Lax")
