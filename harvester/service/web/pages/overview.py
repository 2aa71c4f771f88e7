"""The overview: sessions, a form to start one, and the totals."""

from collections.abc import Mapping
from typing import Any

from aiohttp import web
from aiosqlite import Connection

from harvester.service.web import actions, inputs
from harvester.service.web.errors import refusal_for
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE, State
from harvester.service.web.timeline import timeline
from harvester.service.web.totals import summed
from harvester.settings.stored import settings_of
from storage import sessions
from storage.sessions import Session

routes = web.RouteTableDef()

SHOWN_FINISHED = 6
SHOWN_FAILURES = 3


@routes.get("/")
async def overview(request: web.Request) -> web.Response:
    return await _overview(request)


@routes.post("/sessions")
async def start(request: web.Request) -> web.Response:
    typed = {name: value.strip() for name, value in (await inputs.form(request)).items() if value.strip()}
    sources = [line.strip() for line in typed.get("sources", "").splitlines() if line.strip()]
    try:
        await actions.start(request.app[STATE], {**typed, "sources": sources})
    except Exception as error:
        if (refusal := refusal_for(error)) is None:
            raise
        return await _overview(request, typed, str(refusal), refusal.status)
    raise web.HTTPSeeOther("/")


@routes.post("/sessions/{name}/{order:pause|resume|cancel}")
async def order(request: web.Request) -> web.Response:
    await actions.order(request.app[STATE], request.match_info["name"], request.match_info["order"])
    raise web.HTTPSeeOther("/")


async def _overview(
    request: web.Request, typed: Mapping[str, str] | None = None, problem: str = "", status: int = 200
) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        finished = [session for session in await sessions.newest_first(db, 100) if session.finished]
        shown = [await _row(state, db, one) for one in await sessions.unfinished(db) + finished[:SHOWN_FINISHED]]
        coming = [name for name in state.supervisor.scheduled if not await sessions.named(db, name)]
    totals = await state.totals.get()
    return page(
        request,
        "overview.html",
        status=status,
        sessions=shown,
        coming=coming,
        totals=totals,
        reasons=summed(totals["rejections"], "reason", "words").most_common(),
        timeline=timeline(totals["first_seen"]),
        config=state.config,
        typed=typed or {},
        problem=problem,
    )


async def _row(state: State, db: Connection, session: Session) -> dict[str, Any]:
    row, settings = await actions.described(state, db, session), settings_of(session)
    return row | {
        "sources": [*settings.sources, *filter(None, [settings.urls, settings.engine])],
        "every": next((table.every for table in state.config.sessions if table.name == session.name), None),
        "first_failures": await sessions.failures(db, session.id, SHOWN_FAILURES) if row["failures"] else [],
    }
