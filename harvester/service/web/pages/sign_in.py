"""Trade the token for a cookie."""

import logging

from aiohttp import web

from harvester.service.web import inputs, token
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE

log = logging.getLogger(__name__)

routes = web.RouteTableDef()


@routes.get("/sign-in")
async def ask(request: web.Request) -> web.Response:
    if request.app[STATE].token is None:
        raise web.HTTPSeeOther("/")
    return page(request, "sign_in.html", wanted=inputs.our_path(request.query.get("next")), wrong=False)


@routes.post("/sign-in")
async def sign_in(request: web.Request) -> web.Response:
    form, expected = await inputs.form(request), request.app[STATE].token
    wanted = inputs.our_path(form.get("next"))
    response = web.Response(status=303, headers={"Location": wanted})
    if expected is None:
        return response
    if not token.matches(form.get("token", "").strip(), expected):
        log.warning("Wrong token from %s", request.remote)
        return page(request, "sign_in.html", status=403, wanted=wanted, wrong=True)
    # The service speaks plain HTTP, so only the browser knows of a proxy that adds TLS.
    secure = request.headers.get("Origin", "").startswith("https://")
    cookie = token.cookie_for(expected)
    response.set_cookie(
        token.COOKIE, cookie, max_age=token.COOKIE_SECONDS, httponly=True, samesite="Strict", secure=secure
    )
    return response


@routes.post("/sign-out")
async def sign_out(request: web.Request) -> web.Response:
    response = web.Response(status=303, headers={"Location": "/sign-in"})
    response.del_cookie(token.COOKIE)
    return response
