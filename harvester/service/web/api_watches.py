"""The JSON API of watches."""

from functools import partial
from urllib.parse import quote

from aiohttp import web

from harvester.service.web import addresses, inputs, replies, watching
from harvester.service.web.openapi import Endpoint, WatchOptions
from harvester.service.web.replies import reply
from harvester.service.web.state import STATE


async def list_watches(request: web.Request) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        return reply(replies.Page[replies.Watch], {"items": await watching.described(state, db)})


async def add_watch(request: web.Request) -> web.Response:
    name, is_new = await watching.add(request.app[STATE], await inputs.json_object(request))
    response = await _watch(request, name, 201 if is_new else 200)
    response.headers["Location"] = f"{addresses.root(request)}/api/watches/{quote(name, safe='')}"
    return response


async def get_watch(request: web.Request) -> web.Response:
    return await _watch(request, request.match_info["name"])


async def change_watch(request: web.Request) -> web.Response:
    changes = await inputs.json_object(request)
    return await _watch(request, await watching.change(request.app[STATE], request.match_info["name"], changes))


async def remove_watch(request: web.Request) -> web.Response:
    last = await get_watch(request)
    await watching.order(request.app[STATE], request.match_info["name"], "remove")
    return last


async def order_watch(what: str, request: web.Request) -> web.Response:
    await watching.order(request.app[STATE], request.match_info["name"], what)
    return await get_watch(request)


async def _watch(request: web.Request, name: str, status: int = 200) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        return reply(replies.Watch, (await watching.described(state, db, name))[0], status)


_ALL, _ONE = "/api/watches", "/api/watches/{name}"
ENDPOINTS = [
    Endpoint("GET", _ALL, list_watches, "List watches", replies.Page[replies.Watch]),
    Endpoint("POST", _ALL, add_watch, "Add a watch", replies.Watch, body=WatchOptions, statuses=(201, 200)),
    Endpoint("GET", _ONE, get_watch, "Read a watch", replies.Watch),
    Endpoint("PATCH", _ONE, change_watch, "Change a watch", replies.Watch, body=WatchOptions),
    Endpoint("DELETE", _ONE, remove_watch, "Remove a watch", replies.Watch),
    *(
        Endpoint("POST", f"{_ONE}/{what}", partial(order_watch, what), f"{what.title()} a watch", replies.Watch)
        for what in watching.ORDERS
    ),
]
