"""Trade the token for a cookie."""

from aiohttp import web

from harvester.service.web import addresses, guard, inputs, token
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE

routes = web.RouteTableDef()


@routes.get("/sign-in")
async def ask(request: web.Request) -> web.Response:
    if request.app[STATE].token is None:
        raise addresses.redirect(request, "/")
    return page(request, "sign_in.html", wanted=addresses.our_path(request, request.query.get("next")), wrong=False)


@routes.post("/sign-in")
async def sign_in(request: web.Request) -> web.Response:
    form, expected = await inputs.form(request), request.app[STATE].token
    wanted = addresses.our_path(request, form.get("next"))
    response = web.Response(status=303, headers={"Location": wanted})
    if expected is None:
        return response
    if not await guard.is_right(request, form.get("token", ""), expected):
        return page(request, "sign_in.html", status=403, wanted=wanted, wrong=True)
    # The service speaks plain HTTP, so only the browser knows of a proxy that adds TLS.
    secure = request.headers.get("Origin", "").startswith("https://")
    path = addresses.root(request) or "/"
    cookie = token.cookie_for(expected)
    response.set_cookie(
        token.COOKIE, cookie, path=path, max_age=token.COOKIE_SECONDS, httponly=True, samesite="Strict", secure=secure
    )
    return response


@routes.post("/sign-out")
async def sign_out(request: web.Request) -> web.Response:
    response = web.Response(status=303, headers={"Location": f"{addresses.root(request)}/sign-in"})
    response.del_cookie(token.COOKIE, path=addresses.root(request) or "/")
    return response
