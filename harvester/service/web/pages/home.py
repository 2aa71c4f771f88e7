"""The home page: the words that were found since the last visit."""

from typing import Any

from aiohttp import web
from aiosqlite import Connection

from harvester.service.web import addresses, inputs, visitor, watching
from harvester.service.web.pages.feed import feed_address
from harvester.service.web.pages.review import with_quotations
from harvester.service.web.queries import Number, Strict
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE, State
from storage import arrivals, listings
from storage.listings import Position
from storage.selection import Selection, Sort

routes = web.RouteTableDef()

SHOWN_NEW, SHOWN_OLD = 50, 10


class _Mark(Strict):
    shown: Number


@routes.get("/")
async def home(request: web.Request) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        visit = visitor.visit_of(request, await arrivals.latest(db))
        new = Selection(found_after=visit.after, sort=Sort.NOVELTY)
        found = await listings.candidates(db, new, Position(), SHOWN_NEW)
        shown = (
            found if found.rows else await listings.candidates(db, Selection(sort=Sort.FOUND), Position(), SHOWN_OLD)
        )
        rows = await with_quotations(db, shown.rows, pairs=False)
        notices = await _notices(state, db, visit.shown)
    decided = request.query.get("decided", "")
    response = page(
        request,
        "home.html",
        rows=rows,
        left=found.left,
        counted=listings.COUNTED,
        visit=visit,
        decided=decided if decided.isdigit() else None,
        feed=feed_address(request),
        has_watches=bool(state.schedule.watches),
        **notices,
    )
    visitor.remember_visit(request, response, visit)
    return response


@routes.get("/notices")
async def notices(request: web.Request) -> web.Response:
    """The part of the home page that keeps itself up to date. Asking for it is no visit."""
    state, mark = request.app[STATE], inputs.query(request, _Mark)
    async with state.readers.one() as db:
        return page(request, "notices.html", **await _notices(state, db, mark.shown))


@routes.post("/seen")
async def seen(request: web.Request) -> web.Response:
    mark = inputs.validated(_Mark, dict(await inputs.form(request)))
    response = web.Response(status=303, headers={"Location": f"{addresses.root(request)}/"})
    visitor.remember_visit(request, response, visitor.Visit(mark.shown, mark.shown, 0))
    return response


async def _notices(state: State, db: Connection, shown: int) -> dict[str, Any]:
    states = await watching.states(state, db)
    return {
        "shown": shown,
        "arrived": await arrivals.latest(db) - shown,
        "failing": [name for name, health in states.items() if health == "failing"],
        "is_harvesting": bool(state.supervisor.jobs),
    }
