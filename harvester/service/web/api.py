"""The JSON API. `ENDPOINTS` gives both the routes and their OpenAPI description."""

from collections.abc import Awaitable, Callable
from dataclasses import asdict
from functools import partial
from urllib.parse import quote

from aiohttp import web
from aiosqlite import Connection
from pydantic import BaseModel

from harvester.reports.exports import Table
from harvester.reports.productivity import productivity_in
from harvester.reports.trends import trends_in
from harvester.service.web import actions, addresses, api_watches, downloads, inputs, metrics, openapi, replies, visitor
from harvester.service.web.openapi import Endpoint
from harvester.service.web.queries import Decision, ExportQuery, ListQuery, Paging, TrendsQuery, cursor
from harvester.service.web.replies import reply
from harvester.service.web.state import STATE
from morphology.errors import InputError
from storage import listings, rounds, sessions
from storage.listings import Listing, Position
from storage.selection import Selection

Lister = Callable[[Connection, Selection, Position, int], Awaitable[Listing]]

SHOWN_FAILURES = 20


async def health(request: web.Request) -> web.Response:
    report = await request.app[STATE].health.report()
    return reply(replies.Health, report, 200 if report["status"] == "ok" else 503)


async def status(request: web.Request) -> web.Response:
    return reply(replies.Status, await request.app[STATE].totals.get())


async def description(request: web.Request) -> web.Response:
    return web.json_response(openapi.describe(ENDPOINTS))


async def list_sessions(request: web.Request) -> web.Response:
    state, asked = request.app[STATE], inputs.query(request, Paging)
    async with state.readers.one() as db:
        left = await sessions.newest_first(db)
        if asked.after:
            if asked.after not in (numbers := [str(session.id) for session in left]):
                raise InputError("after: not a cursor that this list gave")
            left = left[numbers.index(asked.after) + 1 :]
        items = [await actions.described(state, db, session) for session in left[: asked.limit]]
    following = str(left[asked.limit - 1].id) if len(left) > asked.limit else None
    return reply(replies.Page[replies.Session], {"items": items, "next": following})


async def start_session(request: web.Request) -> web.Response:
    name, is_new = await actions.start(request.app[STATE], await inputs.json_object(request))
    response = await _session(request, name, 201 if is_new else 200)
    response.headers["Location"] = f"{addresses.root(request)}/api/sessions/{quote(name, safe='')}"
    return response


async def get_session(request: web.Request) -> web.Response:
    return await _session(request, request.match_info["name"])


async def order_session(what: str, request: web.Request) -> web.Response:
    await actions.order(request.app[STATE], request.match_info["name"], what)
    return await get_session(request)


async def _session(request: web.Request, name: str, status: int = 200) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        session = await actions.session_named(db, name)
        failures = [asdict(failure) for failure in await sessions.failures(db, session.id, SHOWN_FAILURES)]
        described = await actions.described(state, db, session)
    return reply(replies.SessionDetail, described | {"first_failures": failures}, status)


async def list_rounds(request: web.Request) -> web.Response:
    asked = inputs.query(request, Paging)
    if asked.after and not (asked.after.isascii() and asked.after.isdigit() and len(asked.after) < 19):
        raise InputError("after: not a cursor that this list gave")
    async with request.app[STATE].readers.one() as db:
        session = await actions.session_named(db, request.match_info["name"])
        found = await rounds.newest_first(db, session.name, asked.limit + 1, int(asked.after) if asked.after else None)
    following = str(found[-2]["id"]) if len(found) > asked.limit else None
    return reply(replies.Page[replies.Round], {"items": found[: asked.limit], "next": following})


async def word(request: web.Request) -> web.Response:
    async with request.app[STATE].readers.one() as db:
        found = await actions.word_named(db, request.match_info["word"])
    quotations = [
        {**one, "id": str(one["sentence_id"]), "published": one["seen_at"] if one["dated"] else None}
        for one in found["contexts"]
        if not one["reason"]
    ]
    return reply(replies.WordDetail, found | {"quotations": quotations})


async def trends(request: web.Request) -> web.Response:
    state, asked = request.app[STATE], inputs.query(request, TrendsQuery)
    found = await state.corpus_analyst.answer(trends_in, state.config.db, *asked.arguments())
    return reply(replies.Page[replies.Trend], {"items": found})


async def productivity(request: web.Request) -> web.Response:
    state = request.app[STATE]
    found = await state.corpus_analyst.answer(productivity_in, state.config.db)
    return reply(replies.Page[replies.Productivity], {"items": found})


def _listing(table: Table, lister: Lister, page: type[BaseModel]) -> Endpoint:
    async def handler(request: web.Request) -> web.Response:
        asked = inputs.query(request, ListQuery)
        async with request.app[STATE].readers.one() as db:
            found = await lister(db, await actions.selection_of(db, asked), asked.position(), asked.limit)
        return reply(page, {"items": found.rows, "next": cursor(found.next)})

    return Endpoint("GET", f"/api/{table}", handler, f"List {table}, best first", page, query=ListQuery)


async def review(request: web.Request) -> web.Response:
    decision = inputs.validated(Decision, {"reviewer": visitor.name_of(request)} | await inputs.json_object(request))
    return reply(replies.Decided, await actions.decide(request.app[STATE], decision), 201)


async def undo(request: web.Request) -> web.Response:
    return reply(replies.Decided, await actions.undo(request.app[STATE], request.match_info["id"]))


_SESSIONS, _DETAIL = "/api/sessions", replies.SessionDetail
ENDPOINTS = [
    Endpoint("GET", "/healthz", health, "Check health", replies.Health, statuses=(200, 503), is_open=True),
    Endpoint("GET", "/metrics", metrics.metrics, "Read metrics for Prometheus", ("text/plain",)),
    Endpoint("GET", "/api/openapi.json", description, "Describe this API", ("application/json",)),
    Endpoint("GET", "/api/status", status, "Read totals", replies.Status),
    Endpoint(
        "GET", _SESSIONS, list_sessions, "List sessions, newest first", replies.Page[replies.Session], query=Paging
    ),
    Endpoint("POST", _SESSIONS, start_session, "Start a session", _DETAIL, body=openapi.Harvest, statuses=(201, 200)),
    Endpoint("GET", _SESSIONS + "/{name}", get_session, "Read a session", _DETAIL),
    *(
        Endpoint(
            "POST", f"{_SESSIONS}/{{name}}/{what}", partial(order_session, what), f"{what.title()} a session", _DETAIL
        )
        for what in actions.ORDERS
    ),
    Endpoint(
        "GET",
        _SESSIONS + "/{name}/rounds",
        list_rounds,
        "List rounds, newest first",
        replies.Page[replies.Round],
        query=Paging,
    ),
    *api_watches.ENDPOINTS,
    Endpoint("GET", "/api/words/{word}", word, "Read a word", replies.WordDetail),
    Endpoint("GET", "/api/trends", trends, "List trends", replies.Page[replies.Trend], query=TrendsQuery),
    Endpoint("GET", "/api/productivity", productivity, "Measure productivity", replies.Page[replies.Productivity]),
    _listing(Table.CANDIDATES, listings.candidates, replies.Page[replies.Candidate]),
    _listing(Table.PAIRS, listings.pairs, replies.Page[replies.Pair]),
    _listing(Table.EVIDENCE, listings.evidence, replies.Page[replies.Evidence]),
    _listing(Table.REJECTIONS, listings.rejections, replies.Page[replies.Rejection]),
    Endpoint("POST", "/api/reviews", review, "Record a decision", replies.Decided, body=Decision, statuses=(201,)),
    Endpoint("DELETE", "/api/reviews/{id}", undo, "Undo a decision", replies.Decided),
    Endpoint("GET", "/api/export/{table}", downloads.export, "Export a table", downloads.TYPES, query=ExportQuery),
]
