"""The overview, with the totals and a form to start a session; and the pages of sessions and their rounds."""

from collections.abc import Mapping
from typing import Any

from aiohttp import web
from aiosqlite import Connection

from harvester.service.web import actions, addresses, inputs, watching
from harvester.service.web.errors import refusal_for
from harvester.service.web.queries import Number, Strict
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE, State
from harvester.service.web.timeline import timeline
from harvester.service.web.totals import summed
from harvester.settings.stored import settings_of
from storage import rounds, sessions
from storage.sessions import Session

routes = web.RouteTableDef()

SHOWN_FINISHED = 6
SHOWN_FAILURES = 3
A_PAGE = 50


class _Paging(Strict):
    skipped: Number = 0
    before: Number | None = None


@routes.get("/overview")
async def overview(request: web.Request) -> web.Response:
    return await _overview(request)


@routes.get("/sessions")
async def every_session(request: web.Request) -> web.Response:
    state, skipped = request.app[STATE], inputs.query(request, _Paging).skipped
    async with state.readers.one() as db:
        found = await sessions.newest_first(db, A_PAGE + 1, skipped)
        shown = [await _row(state, db, one) for one in found[:A_PAGE]]
    return page(request, "sessions.html", sessions=shown, following=skipped + A_PAGE if found[A_PAGE:] else None)


@routes.get("/sessions/{name}")
async def one_session(request: web.Request) -> web.Response:
    state, before = request.app[STATE], inputs.query(request, _Paging).before
    async with state.readers.one() as db:
        session = await actions.session_named(db, request.match_info["name"])
        row = await _row(state, db, session, failures=A_PAGE)
        past = await rounds.newest_first(db, session.name, A_PAGE + 1, before)
    following = past[A_PAGE - 1]["id"] if past[A_PAGE:] else None
    return page(request, "rounds.html", session=row, rounds=past[:A_PAGE], following=following)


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
    raise addresses.redirect(request, "/overview")


@routes.post("/sessions/{name}/{order:pause|resume|cancel}")
async def order(request: web.Request) -> web.Response:
    await actions.order(request.app[STATE], request.match_info["name"], request.match_info["order"])
    raise addresses.redirect(request, "/overview")


async def _overview(
    request: web.Request, typed: Mapping[str, str] | None = None, problem: str = "", status: int = 200
) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        finished = [session for session in await sessions.newest_first(db, 100) if session.finished]
        shown = [await _row(state, db, one) for one in await sessions.unfinished(db) + finished[:SHOWN_FINISHED]]
        watches = await watching.states(state, db)
        coming = [name for name in state.supervisor.scheduled if not await sessions.named(db, name)]
    totals = await state.totals.get()
    return page(
        request,
        "overview.html",
        status=status,
        sessions=shown,
        coming=coming,
        failing=[name for name, health in watches.items() if health == "failing"],
        totals=totals,
        reasons=summed(totals["rejections"], "reason", "words").most_common(),
        timeline=timeline(totals["first_seen"]),
        config=state.config,
        typed=typed or {},
        problem=problem,
    )


async def _row(state: State, db: Connection, session: Session, failures: int = SHOWN_FAILURES) -> dict[str, Any]:
    row, settings = await actions.described(state, db, session), settings_of(session)
    return row | {
        "sources": [*settings.sources, *filter(None, [settings.urls, settings.engine])],
        "is_over": session.finished,
        "last_round": next(iter(await rounds.newest_first(db, session.name, 1)), None),
        "first_failures": await sessions.failures(db, session.id, failures) if row["failures"] else [],
    }
