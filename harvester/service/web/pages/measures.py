"""The pages of trends and of productivity."""

from math import log10
from typing import Any

from aiohttp import web

from harvester.reports.productivity import productivity_in
from harvester.reports.trends import Unit, sizes_of, trends_in
from harvester.service.web import inputs
from harvester.service.web.queries import TrendsQuery
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE

routes = web.RouteTableDef()

SHOWN_TRENDS = 48
_COMPARED_SIZES = (100, 1000, 10_000)


@routes.get("/trends")
async def trends(request: web.Request) -> web.Response:
    state, view = request.app[STATE], inputs.query(request, TrendsQuery)
    answer = await state.corpus_analyst.glance(trends_in, state.config.db, *view.arguments())
    years = list(sizes_of(state.totals.at_hand().get("tokens", {}), Unit.YEAR))
    return page(request, "trends.html", view=view, answer=answer, years=years[-30:], most=SHOWN_TRENDS)


@routes.get("/productivity")
async def productivity(request: web.Request) -> web.Response:
    state = request.app[STATE]
    answer = await state.corpus_analyst.glance(productivity_in, state.config.db)
    rows = answer.value if answer and answer.value else []
    most = [max((row[name] for row in rows), default=1) for name in ("tokens", "types")]
    sizes = [size for size in _COMPARED_SIZES if size <= most[0]]
    drawn = [
        {**row, "curve": _curve(row, *most), "at": {one["tokens"]: one["types"] for one in row["growth"]}}
        for row in rows
    ]
    return page(request, "productivity.html", answer=answer, rows=drawn, sizes=sizes)


def _curve(row: dict[str, Any], tokens: int, types: int) -> str:
    """The points of a growth curve in a box of 100 by 30. All curves share their two logarithmic axes."""
    points = [(1, 1), *((one["tokens"], max(one["types"], 1)) for one in row["growth"])]
    return " ".join(
        f"{100 * log10(x) / log10(tokens + 1):.1f},{29 - 28 * log10(y) / log10(types + 1):.1f}" for x, y in points
    )
