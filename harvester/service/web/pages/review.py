"""The review lists, and their forms for a browser that runs no script."""

from typing import Literal
from urllib.parse import urlencode

from aiohttp import web
from pydantic import Field
from yarl import URL

from harvester.service.web import actions, inputs
from harvester.service.web.queries import Decision, Filters, ListQuery, cursor
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE
from harvester.service.web.totals import summed
from morphology.errors import InputError
from storage import listings, sessions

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
        quotations = await listings.quotations(db, [(row["word"], row.get("base")) for row in found.rows])
        names = [session.name for session in await sessions.newest_first(db, _OFFERED_SESSIONS)]
    totals = state.totals.at_hand()
    return page(
        request,
        "review.html",
        view=view,
        rows=list(zip(found.rows, quotations, strict=True)),
        left=found.left,
        counted=listings.COUNTED,
        following=cursor(found.next),
        download=_download(view),
        sessions=names,
        suffixes=[row["suffix"] for row in totals.get("suffixes", ()) if row["suffix"]],
        lexemes=totals.get("lexemes", {}),
        sites=totals.get("sites", ()),
        reasons=sorted(summed(totals.get("rejections", ()), "reason", "words")),
    )


def _download(view: _View) -> str:
    filters = view.model_dump(include=set(Filters.model_fields), exclude_defaults=True)
    filters = {name: ",".join(value) if isinstance(value, tuple) else value for name, value in filters.items()}
    return f"/api/export/{view.list}?{urlencode(filters)}"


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
    }
    decided = await actions.decide(request.app[STATE], inputs.validated(Decision, asked))
    raise web.HTTPSeeOther(URL(inputs.our_path(form.get("back")), encoded=True).update_query(decided=decided["id"]))


@routes.post("/review/undo")
async def undo(request: web.Request) -> web.Response:
    form = await inputs.form(request)
    await actions.undo(request.app[STATE], form.get("id", ""))
    raise web.HTTPSeeOther(inputs.our_path(form.get("back")))
