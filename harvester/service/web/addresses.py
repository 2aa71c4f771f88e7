"""The service's own addresses, which a proxy may show under a sub-path."""

import re

from aiohttp import web
from yarl import URL

from harvester.service.web.state import STATE
from harvester.settings.config import BASE_PATH

_OUR_PATH = re.compile(r"/(?!/)[!-\[\]-~]*")


def root(request: web.Request) -> str:
    """What goes before each path that a browser is given."""
    forwarded = request.headers.get("X-Forwarded-Prefix", "").rstrip("/")
    return request.app[STATE].config.base_path or (forwarded if re.fullmatch(BASE_PATH, forwarded) else "")


def local(request: web.Request) -> URL:
    """The request's path and query. A proxy may have removed the sub-path, or left it."""
    base, asked = request.app[STATE].config.base_path, request.rel_url
    route = request.match_info.route.resource
    if base and f"{route.canonical if route else asked.path}/".startswith(f"{base}/"):
        return asked.with_path(asked.raw_path.removeprefix(base) or "/", encoded=True, keep_query=True)
    return asked


def our_path(request: web.Request, wanted: str | None) -> str:
    """Where to send the browser next: never to another site."""
    return wanted if wanted and _OUR_PATH.fullmatch(wanted) else f"{root(request)}/"


def redirect(request: web.Request, path: str) -> web.HTTPSeeOther:
    return web.HTTPSeeOther(URL(root(request) + path, encoded=True))
