"""The page of watches, and the form that adds or changes one."""

import os
import re
import time
from collections.abc import Mapping
from typing import Any

from aiohttp import web

from harvester.service.web import addresses, inputs, watching
from harvester.service.web.errors import refusal_for
from harvester.service.web.rendering import page, span
from harvester.service.web.state import STATE
from harvester.settings.options import settings_from
from morphology.decoding import decode

routes = web.RouteTableDef()

_OPTIONS = ("words", "depth", "max_pages", "suffix", "prefix", "delay", "contact")
_BARE_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}(?:[:/?].*)?", re.IGNORECASE)


@routes.get("/watches")
async def watches(request: web.Request) -> web.Response:
    return await _page(request, None, {"when": "every", "every": "6h", "at": "07:00", "words": "derived"})


@routes.get("/watches/{name}")
async def watch(request: web.Request) -> web.Response:
    state = request.app[STATE]
    stored = watching.plan_named(state, request.match_info["name"]).watch
    options = settings_from(stored.options or {}).model_dump(exclude_unset=True)
    typed = {name: ",".join(value) if isinstance(value, tuple) else str(value) for name, value in options.items()}
    typed |= {
        "name": stored.name,
        "sources": "\n".join(options.get("sources", ())),
        "when": "at" if stored.at else "every",
        "every": span(stored.every) if stored.every else "6h",
        "at": stored.at or "07:00",
        "words": options.get("words", state.config.words),
    }
    return await _page(request, stored.name, typed)


@routes.post("/watches")
@routes.post("/watches/{name}")
async def save(request: web.Request) -> web.Response:
    state, name = request.app[STATE], request.match_info.get("name")
    typed, files = await inputs.form_with_files(request)
    when = "at" if typed.get("when") == "at" else "every"
    asked: dict[str, Any] = {key: typed.get(key) for key in ("name", when, *_OPTIONS)}
    asked["sources"] = [
        _source(request, line.strip()) for line in typed.get("sources", "").splitlines() if line.strip()
    ]
    try:
        asked["opml"] = decode(files.get("opml", b""))
        await (watching.change(state, name, asked) if name else watching.add(state, asked))
    except Exception as error:
        if (refusal := refusal_for(error)) is None:
            raise
        return await _page(request, name, typed, str(refusal), refusal.status)
    raise addresses.redirect(request, "/watches")


@routes.post("/watches/{name}/{order:pause|resume|run|remove}")
async def order(request: web.Request) -> web.Response:
    await watching.order(request.app[STATE], request.match_info["name"], request.match_info["order"])
    raise addresses.redirect(request, "/watches")


def _source(request: web.Request, line: str) -> str:
    """People paste a site as its bare name."""
    folder = request.app[STATE].config.files
    return (
        f"https://{line}"
        if _BARE_HOST.fullmatch(line) and not (folder and ".." not in line and os.path.lexists(folder / line))
        else line
    )


async def _page(
    request: web.Request, name: str | None, typed: Mapping[str, str], problem: str = "", status: int = 200
) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        shown = await watching.described(state, db, name)
    return page(
        request,
        "watches.html",
        status=status,
        watches=shown,
        edited=name,
        running=set(state.supervisor.jobs),
        typed=typed,
        problem=problem,
        config=state.config,
        zone=time.strftime("%Z"),
    )
