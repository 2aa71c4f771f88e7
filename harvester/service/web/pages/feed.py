"""The latest words as an Atom feed (RFC 4287)."""

from urllib.parse import quote
from uuid import NAMESPACE_URL, uuid5

from aiohttp import web
from pydantic import Field

from harvester.readers.page import timestamp
from harvester.service.web import actions, addresses, inputs, token
from harvester.service.web.pages.review import with_quotations
from harvester.service.web.queries import Filters
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE
from storage import listings
from storage.listings import Position

routes = web.RouteTableDef()


class _View(Filters):
    key: str | None = None
    limit: int = Field(100, ge=1, le=500)


def feed_address(request: web.Request) -> str:
    secret = request.app[STATE].token
    return f"{addresses.root(request)}/feed.atom" + (f"?key={token.feed_key(secret)}" if secret else "")


@routes.get("/feed.atom")
async def feed(request: web.Request) -> web.Response:
    view = inputs.query(request, _View).model_copy(update={"sort": "found"})
    async with request.app[STATE].readers.one() as db:
        found = await listings.candidates(db, await actions.selection_of(db, view), Position(), view.limit)
        rows = await with_quotations(db, found.rows, pairs=False)
    scheme = "https" if request.headers.get("X-Forwarded-Proto") == "https" else "http"
    now = timestamp()
    entries = [
        # An id must outlive a change of the service's address.
        {"row": row, "quoted": quoted, "id": uuid5(NAMESPACE_URL, f"webaffix:{quote(row['word'])}").urn}
        for row, quoted in rows
    ]
    return page(
        request,
        "feed.xml",
        content_type="application/atom+xml",
        origin=f"{scheme}://{request.host}",
        identifier=uuid5(NAMESPACE_URL, f"webaffix:{view.model_dump_json(exclude={'key'}, exclude_defaults=True)}").urn,
        entries=entries,
        updated=max((quoted["found_at"] or now for _, quoted in rows), default=now),
    )
