"""All that is known about one word, and the form in which a reviewer corrects its entry."""

from collections import Counter
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from aiohttp import web

from filters.reason import MEANINGS
from harvester.judge.options import settings_of_judging
from harvester.reports.explanation import in_plain_words
from harvester.reports.traits import CHOICES
from harvester.reports.trends import Unit, series, sizes_of
from harvester.service.web import actions, addresses, inputs, visitor
from harvester.service.web.errors import refusal_for
from harvester.service.web.queries import Decision, Entry, Strict
from harvester.service.web.rendering import page
from harvester.service.web.state import STATE
from harvester.service.web.timeline import MOST_BARS, timeline
from harvester.service.web.word_analysis import analyse_word
from morphology.profile import Category
from storage import lookups, usage
from storage.verdicts import judging

routes = web.RouteTableDef()

SHOWN_SITES = 8


class _View(Strict):
    decided: int | None = None


@routes.get("/words/{word}")
async def word(request: web.Request) -> web.Response:
    return await _page(request, inputs.query(request, _View).decided)


@routes.post("/words/{word}")
async def edit(request: web.Request) -> web.Response:
    state, typed = request.app[STATE], (await inputs.form_with_files(request))[0]
    async with state.readers.one() as db:
        found = await actions.word_named(db, request.match_info["word"])
    signed = {"items": [{"word": found["word"]}], "reviewer": visitor.name_of(request)}
    changes: list[dict[str, Any]] = []
    if entry := _changed(found, typed):
        changes.append({"action": "edit", "entry": entry})
    if typed.get("base", found["base"]) != found["base"]:
        changes.append({"action": "correct", "base": typed["base"]})
    try:
        decisions = [inputs.validated(Decision, signed | change) for change in changes]
        decided = [await actions.decide(state, decision) for decision in decisions]
    except Exception as error:
        if (refusal := refusal_for(error)) is None:
            raise
        return await _page(request, None, typed, str(refusal), refusal.status)
    raise addresses.redirect(
        request, f"/words/{quote(found['word'], safe='')}" + (f"?decided={decided[-1]['id']}" if decided else "")
    )


def _changed(found: Mapping[str, Any], typed: Mapping[str, str]) -> dict[str, str | None]:
    """A field that is left as shown stays the program's, and follows later verdicts. So does one that is emptied."""
    shown = {**found, "quotation": found["entry"].get("quotation")}
    given = {name: typed.get(name, "").replace("\r\n", "\n") for name in Entry.model_fields}
    changes = {name: value or None for name, value in given.items() if value != (shown[name] or "")}
    # A conversion or a compound has no affix at all.
    return changes | ({"affix": ""} if changes.get("process") in ("conversion", "compound") else {})


async def _page(
    request: web.Request,
    decided: int | None,
    typed: Mapping[str, str] | None = None,
    problem: str = "",
    status: int = 200,
) -> web.Response:
    state = request.app[STATE]
    async with state.readers.one() as db:
        found = await actions.word_named(db, request.match_info["word"])
        attestations = await lookups.attestations(db, found["word"])
        uses = await usage.uses(db, [found["word"]], 0)
        stored = await judging.current(db)
    settings = settings_of_judging(stored) if stored else state.config.harvest()
    days: Counter[str] = Counter()
    sites: Counter[str] = Counter()
    for day, site, count in attestations:
        days[day] += count
        sites[site] += count
    tokens = (await state.totals.get())["tokens"] if uses else {}
    months = sizes_of(tokens, Unit.MONTH)
    sizes = months if len(months) <= MOST_BARS and len(sizes_of(tokens, Unit.YEAR)) < 3 else sizes_of(tokens, Unit.YEAR)
    return page(
        request,
        "word.html",
        status=status,
        decided=decided,
        found=found,
        typed=typed or {**found, "quotation": found["entry"].get("quotation", "")},
        problem=problem,
        choices=CHOICES,
        curve=series(uses, sizes) if len(sizes) > 1 else [],
        timeline=timeline(days),
        sites=sites.most_common(SHOWN_SITES),
        signs=in_plain_words(found["contributions"]),
        meanings=MEANINGS,
        answer=await state.word_analyst.glance(
            analyse_word, state.config.db, found["lemma"], Category(found["pos"]), settings
        ),
    )
