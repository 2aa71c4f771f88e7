"""Every mistake of a client becomes a 4xx with one line that names it: JSON from the API, a page elsewhere."""

import logging

from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from harvester.errors import HarvestError, TaskError
from harvester.service.daemon.confinement import Forbidden
from harvester.service.daemon.supervisor import Busy, Conflict
from harvester.service.web.addresses import local
from harvester.service.web.rendering import page
from harvester.service.web.throttle import TooManyTries
from morphology.errors import InputError
from storage import reviews
from storage.errors import StorageError

log = logging.getLogger(__name__)

MAX_BODY = 1 << 20
_STATUS: dict[type[Exception], int] = {
    InputError: 400,
    Forbidden: 403,
    reviews.NotFound: 404,
    Conflict: 409,
    reviews.Superseded: 409,
    Busy: 429,
    TooManyTries: 429,
    StorageError: 503,
    HarvestError: 503,
    TaskError: 503,
}
_WORDING = {404: "no such address", 405: "this address does not take that method", 413: "the body is over 1 MiB"}


class Refusal(Exception):
    def __init__(self, status: int, message: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.headers = headers or {}


def is_for_programs(request: web.Request) -> bool:
    path = local(request).path
    return path.startswith("/api/") or path in ("/feed.atom", "/api", "/metrics", "/healthz")


def refusal_for(error: Exception) -> Refusal | None:
    """None for an error that is ours."""
    if isinstance(error, Refusal):
        return error
    if isinstance(error, web.HTTPClientError):
        allowed = {"Allow": error.headers["Allow"]} if "Allow" in error.headers else {}
        return Refusal(error.status, _WORDING.get(error.status, error.reason), allowed)
    if isinstance(error, HttpProcessingError | web.RequestPayloadError | ConnectionError):
        return Refusal(400, "the request is malformed or was cut short")
    headers = {"Retry-After": "5"} if isinstance(error, TooManyTries | Busy) else {}
    return next(
        (Refusal(status, str(error), headers) for kind, status in _STATUS.items() if isinstance(error, kind)), None
    )


@web.middleware
async def explain_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except web.HTTPRedirection:
        raise
    except Exception as error:
        if request.writer.output_size:
            # Half a download is out. Breaking the connection is the only way left to say that it is not whole.
            raise
        if (refusal := refusal_for(error)) is None:
            log.exception("unexpected error on %s %s", request.method, request.rel_url.raw_path)
            refusal = Refusal(500, "unexpected error: the service's log has the details")
    message = str(refusal)[:400].encode(errors="replace").decode()
    if is_for_programs(request):
        return web.json_response({"error": message}, status=refusal.status, headers=refusal.headers)
    response = page(request, "error.html", status=refusal.status, message=message)
    response.headers.update(refusal.headers)
    return response
