"""The review lists, and their forms for a browser that runs no script."""

from typing import Any, Literal
from urllib.parse import urlencode

from aiohttp import web
from aiosqlite import Connection
from pydantic import Field
from yarl import URL

from harvester.service.web import actions, addresses, inputs, visitor
from harvester.service.web.queries import Decision, Filters, ListQuery, cursor
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE
from harvester.service.web.totals import summed
from morphology.errors import InputError
from storage import listings, sessions
from storage.quotations import quotations

routes = web.RouteTableDef()

_LISTS = {"pairs": listings.pairs, "candidates": listings.candidates, "rejections": listings.rejections}
_OFFERED_SESSIONS = 100


class _View(ListQuery):
    list: Literal["pairs", "candidates", "rejections"] = "pairs"
    state: Literal["pending", "accepted", "rejected", "kept"] = "pending"
    limit: int = Field(50, ge=1, le=200)
    decided: int | None = None


@routes.get("/review")
async def review(request: web.Request) -> web.Response:
    state, view = request.app[STATE], inputs.query(request, _View)
    if not view.review and view.list != "rejections" and view.state != "kept":
        view = view.model_copy(update={"review": view.state})
    async with state.readers.one() as db:
        found = await _LISTS[view.list](db, await actions.selection_of(db, view), view.position(), view.limit)
        rows = await with_quotations(db, found.rows, pairs=view.list == "pairs")
        names = [session.name for session in await sessions.newest_first(db, _OFFERED_SESSIONS)]
    totals = state.totals.at_hand()
    return page(
        request,
        "review.html",
        view=view,
        rows=rows,
        decided=view.decided,
        left=found.left,
        counted=listings.COUNTED,
        following=cursor(found.next),
        filters=_filters(view),
        sessions=names,
        suffixes=[row["suffix"] for row in totals.get("suffixes", ()) if row["suffix"]],
        lexemes=totals.get("lexemes", {}),
        sites=totals.get("sites", ()),
        reasons=sorted(summed(totals.get("rejections", ()), "reason", "words")),
    )


async def with_quotations(
    db: Connection, rows: list[dict[str, Any]], *, pairs: bool
) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    quoted = await quotations(db, [(row["word"], row["base"] if pairs else None) for row in rows])
    return list(zip(rows, quoted, strict=True))


def _filters(view: _View) -> str:
    filters = view.model_dump(include=set(Filters.model_fields), exclude_defaults=True)
    filters = {name: ",".join(value) if isinstance(value, tuple) else value for name, value in filters.items()}
    return urlencode(filters)


@routes.post("/review")
async def decide(request: web.Request) -> web.Response:
    form = await inputs.form(request)
    if "item" not in form:
        raise InputError("tick at least one row, then choose what to do with it")
    action, _, reason = form.get("action", "").partition(" ")
    asked = {
        "action": action,
        "items": [dict(zip(("word", "base"), item.split(" ", 1), strict=False)) for item in form.getall("item")],
        "reason": reason or None,
        "base": form.get("base") if action == "correct" else None,
        "reviewer": visitor.name_of(request),
    }
    decided = await actions.decide(request.app[STATE], inputs.validated(Decision, asked))
    raise web.HTTPSeeOther(
        URL(addresses.our_path(request, form.get("back")), encoded=True).update_query(decided=decided["id"])
    )


@routes.post("/review/undo")
async def undo(request: web.Request) -> web.Response:
    form = await inputs.form(request)
    await actions.undo(request.app[STATE], form.get("id", ""))
    raise web.HTTPSeeOther(addresses.our_path(request, form.get("back")))


@routes.post("/reviewer")
async def sign(request: web.Request) -> web.Response:
    form = await inputs.form(request)
    response = web.Response(status=303, headers={"Location": addresses.our_path(request, form.get("back"))})
    visitor.remember_name(request, response, form.get("reviewer", ""))
    return response
