"""Put the service's HTTP side together."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

from aiohttp import web

from harvester.service.daemon.health import Health
from harvester.service.daemon.schedule import Schedule
from harvester.service.daemon.supervisor import Supervisor
from harvester.service.web import api
from harvester.service.web.analyst import Analyst
from harvester.service.web.errors import MAX_BODY, explain_errors
from harvester.service.web.guard import add_headers, guard
from harvester.service.web.pages import feed, home, measures, overview, review, sign_in, watches, word
from harvester.service.web.readers import Readers
from harvester.service.web.state import STATE, State
from harvester.service.web.totals import Totals
from harvester.settings.config import Config
from morphology.errors import InputError

READERS = 4
_STATIC = {path.name: path for path in Path(__file__).with_name("static").iterdir()}


async def _static(request: web.Request) -> web.FileResponse:
    if not (path := _STATIC.get(request.match_info["name"])):
        raise web.HTTPNotFound
    return web.FileResponse(path)


def _add_routes(app: web.Application, base: str) -> None:
    routes = [web.route(endpoint.method, endpoint.path, endpoint.handler) for endpoint in api.ENDPOINTS]
    for pages in (home, feed, review, word, measures, watches, overview, sign_in):
        routes += [route for route in pages.routes if isinstance(route, web.RouteDef)]
    app.add_routes(web.route(route.method, base + route.path, route.handler) for route in routes)
    app.router.add_get(base + "/static/{name}", _static, name="static-based" if base else "static")


@asynccontextmanager
async def application(
    config: Config, supervisor: Supervisor, schedule: Schedule, token: str | None
) -> AsyncIterator[web.Application]:
    app = web.Application(middlewares=[explain_errors, guard], client_max_size=MAX_BODY)
    app.on_response_prepare.append(add_headers)
    _add_routes(app, "")
    if config.base_path:
        if any(f"{one.canonical}/".startswith(f"{config.base_path}/") for one in app.router.resources()):
            raise InputError(f"base_path: the service has a page of its own at {config.base_path}")
        _add_routes(app, config.base_path)
        app.router.add_get(config.base_path, home.home)
    async with AsyncExitStack() as stack:
        counting, *readers = [
            await stack.enter_async_context(supervisor.database.reading()) for _ in range(1 + READERS)
        ]
        totals = Totals(counting)
        stack.push_async_callback(totals.close)
        words, corpus = Analyst(supervisor.database), Analyst(supervisor.database)
        stack.push_async_callback(words.close)
        stack.push_async_callback(corpus.close)
        language = config.profile().language
        app[STATE] = State(
            config, language, token, supervisor, schedule, Health(supervisor), Readers(readers), totals, words, corpus
        )
        yield app
