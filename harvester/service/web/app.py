"""Put the service's HTTP side together."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

from aiohttp import web

from harvester.service.daemon.health import Health
from harvester.service.daemon.supervisor import Supervisor
from harvester.service.web import api
from harvester.service.web.analyst import Analyst
from harvester.service.web.errors import MAX_BODY, explain_errors
from harvester.service.web.guard import add_headers, guard
from harvester.service.web.pages import overview, review, sign_in, word
from harvester.service.web.readers import Readers
from harvester.service.web.state import STATE, State
from harvester.service.web.totals import Totals
from harvester.settings.config import Config

READERS = 4
_STATIC = {path.name: path for path in Path(__file__).with_name("static").iterdir()}


async def _static(request: web.Request) -> web.FileResponse:
    if not (path := _STATIC.get(request.match_info["name"])):
        raise web.HTTPNotFound
    return web.FileResponse(path)


@asynccontextmanager
async def application(config: Config, supervisor: Supervisor, token: str | None) -> AsyncIterator[web.Application]:
    app = web.Application(middlewares=[explain_errors, guard], client_max_size=MAX_BODY)
    app.on_response_prepare.append(add_headers)
    app.add_routes(web.route(endpoint.method, endpoint.path, endpoint.handler) for endpoint in api.ENDPOINTS)
    for pages in (overview, review, word, sign_in):
        app.add_routes(pages.routes)
    app.router.add_get("/static/{name}", _static, name="static")
    async with AsyncExitStack() as stack:
        counting, *readers = [
            await stack.enter_async_context(supervisor.database.reading()) for _ in range(1 + READERS)
        ]
        totals = Totals(counting)
        stack.push_async_callback(totals.close)
        analyst = Analyst(config)
        stack.push_async_callback(analyst.close)
        language = config.profile().language
        app[STATE] = State(config, language, token, supervisor, Health(supervisor), Readers(readers), totals, analyst)
        yield app
