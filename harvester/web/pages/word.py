"""All that is known about one word."""

import unicodedata
from collections import Counter

from aiohttp import web

from harvester.request import settings_of
from harvester.web import inputs
from harvester.web.errors import Refusal
from harvester.web.queries import Strict
from harvester.web.rendering import page
from harvester.web.state import STATE
from harvester.web.timeline import timeline
from storage import reports, sessions

routes = web.RouteTableDef()

SHOWN_SITES = 8


class _View(Strict):
    decided: int | None = None


@routes.get("/words/{word}")
async def word(request: web.Request) -> web.Response:
    state, view = request.app[STATE], inputs.query(request, _View)
    lemma = unicodedata.normalize("NFC", request.match_info["word"].lower())
    async with state.readers.one() as db:
        if not (lemma.isprintable() and (found := await reports.word(db, lemma))):
            raise Refusal(404, f"no harvest has met {lemma!r}, or else the lexicon has it")
        attestations = await reports.attestations(db, lemma)
        met_in = await reports.latest_session_of(db, lemma)
        settings = settings_of(await sessions.get(db, met_in)) if met_in else state.config.harvest()
    days: Counter[str] = Counter()
    sites: Counter[str] = Counter()
    for day, site, count in attestations:
        days[day] += count
        sites[site] += count
    return page(
        request,
        "word.html",
        view=view,
        found=found,
        timeline=timeline(days),
        sites=sites.most_common(SHOWN_SITES),
        contributions=sorted(
            filter(lambda entry: entry[1], found["contributions"].items()), key=lambda entry: -entry[1]
        ),
        portrait=await state.analyst.portrait(lemma, settings),
    )
