"""Who may ask: the Host header, the origin of the request, then the token."""

import ipaddress
import logging
import re
from urllib.parse import urlencode

from aiohttp import web
from aiohttp.typedefs import Handler

from harvester.service.web import addresses, token
from harvester.service.web.errors import Refusal, is_for_programs
from harvester.service.web.state import STATE, State

log = logging.getLogger(__name__)

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?", re.ASCII)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Server": "webaffix",
    "X-Content-Type-Options": "nosniff",
    "X-DNS-Prefetch-Control": "off",
    "X-Frame-Options": "DENY",
}


@web.middleware
async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    state = request.app[STATE]
    if not _is_our_name(request.headers.get("Host", "localhost").lower(), state):
        raise Refusal(403, "Host: the service does not go by this name; add it to allowed_hosts")
    if request.method not in ("GET", "HEAD") and _is_cross_site(request):
        raise Refusal(403, "Origin: a request from another site may change nothing")
    is_open = addresses.local(request).path in ("/healthz", "/sign-in") or _is_static(request)
    if state.token and not is_open and not await _is_authorised(request, state.token):
        if is_for_programs(request):
            raise Refusal(401, "Authorization: send `Bearer` and the token", {"WWW-Authenticate": "Bearer"})
        asked = f"{addresses.root(request)}{addresses.local(request)}"
        raise addresses.redirect(
            request, "/sign-in?" + urlencode({"next": asked}, errors="replace") * (request.method == "GET")
        )
    return await handler(request)


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-cache" if _is_static(request) else "no-store")


def _is_static(request: web.Request) -> bool:
    return (request.match_info.route.name or "").startswith("static")


def _is_our_name(header: str, state: State) -> bool:
    """A hostile page can point its own name at this machine (DNS rebinding), but cannot pass for an address."""
    if not (parts := _HOST.fullmatch(header)):
        return False
    name = parts[1] or parts[2]
    allowed = {host.lower().partition(":")[0] for host in (state.config.host, *state.config.allowed_hosts)}
    if name in allowed or token.is_loopback(name):
        return True
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return state.token is not None


def _is_cross_site(request: web.Request) -> bool:
    """Browsers say where a request comes from, and pages cannot forge that. Other clients say nothing."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("Origin") or request.headers.get("Referer")
    return origin is not None and origin.lower().split("/")[2:3] != [request.host.lower()]


async def _is_authorised(request: web.Request, expected: str) -> bool:
    scheme, _, given = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return await is_right(request, given, expected)
    if addresses.local(request).path == "/feed.atom" and "key" in request.query:
        return await is_right(request, request.query["key"], token.feed_key(expected))
    return token.is_valid(request.cookies.get(token.COOKIE, ""), expected)


async def is_right(request: web.Request, given: str, expected: str) -> bool:
    """Every secret that a caller gives goes through here, so that none can be guessed quickly."""
    if not given.strip():
        return False
    matches = token.matches(given.strip(), expected)
    await request.app[STATE].throttle.wait(request.remote or "", is_right=matches)
    if not matches:
        log.warning("Wrong token from %s", request.remote)
    return matches
