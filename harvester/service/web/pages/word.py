"""All that is known about one word."""

import unicodedata
from collections import Counter

from aiohttp import web

from harvester.judge.options import settings_of_judging
from harvester.service.web import inputs
from harvester.service.web.errors import Refusal
from harvester.service.web.queries import Strict
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE
from harvester.service.web.timeline import timeline
from morphology.profile import Category
from storage import reports
from storage.verdicts import judging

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
        stored = await judging.current(db)
    settings = settings_of_judging(stored, found["suffix"]) if stored else state.config.harvest()
    # The paradigm is guessed for the word's own category.
    settings = (
        settings.model_copy(update={"categories": (settings.profile().base_category, Category(found["pos"]))})
        if not found["suffix"]
        else settings
    )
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
        analysis=await state.analyst.analysis(lemma, settings),
    )
