"""Watches as callers give them and see them, for the API and the pages."""

import time
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from datetime import UTC, datetime
from itertools import count
from typing import Any

from aiosqlite import Connection

from harvester.readers.listings.opml import feeds_in
from harvester.readers.page import timestamp
from harvester.service.daemon.schedule import Plan
from harvester.service.web import inputs
from harvester.service.web.errors import Refusal
from harvester.service.web.state import State
from harvester.settings.config import Timing
from harvester.settings.options import settings_from
from morphology.errors import InputError
from storage import rounds, sessions, sources
from storage.watches import Watch

MAX_SOURCES = 2000
ORDERS = ("pause", "resume", "run")


async def add(state: State, asked: Mapping[str, Any]) -> tuple[str, bool]:
    """Returns its name, and whether it is new: asking twice for one watch makes one."""
    watch = _watch(asked)
    for name, plan in state.schedule.watches.items():
        if replace(watch, name=watch.name or name, paused=plan.watch.paused) == plan.watch:
            return name, False
    if not watch.name:
        async with state.readers.one() as db:
            taken = {session.name for session in await sessions.newest_first(db)} | set(state.schedule.watches)
        watch = replace(watch, name=next(name for number in count(1) if (name := f"watch-{number}") not in taken))
    await state.schedule.save(watch)
    return watch.name, True


async def change(state: State, name: str, changes: Mapping[str, Any]) -> str:
    """What `changes` leaves out stays as it was. Returns the name, which may be new."""
    old = plan_named(state, name).watch
    timing = {} if changes.get("every") or changes.get("at") else {"every": old.every, "at": old.at}
    watch = _watch({**(old.options or {}), **changes, **timing})
    watch = replace(watch, name=watch.name or name, paused=old.paused)
    await state.schedule.save(watch, replacing=name)
    return watch.name


async def order(state: State, name: str, what: str) -> None:
    plan_named(state, name)
    schedule = state.schedule
    await {"pause": schedule.pause, "resume": schedule.resume, "run": schedule.run_now, "remove": schedule.remove}[
        what
    ](name)


def plan_named(state: State, name: str) -> Plan:
    if name not in state.schedule.watches:
        raise Refusal(404, f"no watch named {name!r}")
    return state.schedule.watches[name]


def _watch(asked: Mapping[str, Any]) -> Watch:
    options = {key: value for key, value in asked.items() if value is not None}
    timing = inputs.validated(Timing, {key: options.pop(key) for key in Timing.model_fields if key in options})
    if not (timing.every or timing.at):
        raise InputError('every: give an interval such as "6h", or a time of day as `at`')
    name, imported = options.pop("name", options.pop("session", "")), options.pop("opml", "")
    if not (isinstance(name, str) and isinstance(imported, str)):
        raise InputError("name and opml are texts")
    listed = [*settings_from(options).sources, *(feeds_in(imported) if imported else ())]
    if len(listed) > MAX_SOURCES:
        raise InputError(f"sources: more than the limit of {MAX_SOURCES:,} for one watch")
    options["sources"] = list(dict.fromkeys(listed))
    return Watch(unicodedata.normalize("NFC", name.strip()), options, timing.every, timing.at)


async def states(state: State, db: Connection) -> dict[str, str]:
    """A watch is failing until a round proves otherwise, even while that round runs."""
    failing, found = await sources.failing(db), {}
    failed = await rounds.failing(db)
    for name, plan in state.schedule.watches.items():
        is_running = name in state.supervisor.jobs
        if plan.watch.paused and not is_running:
            found[name] = "paused"
        else:
            found[name] = "failing" if name in failing or name in failed else "running" if is_running else "ok"
    return found


async def described(state: State, db: Connection, only: str | None = None) -> list[dict[str, Any]]:
    plans = {only: plan_named(state, only)} if only else state.schedule.watches
    health, rows = await states(state, db), []
    for name, plan in plans.items():
        left = None if name in state.supervisor.jobs else plan.seconds_left()
        rows.append(
            {
                "name": name,
                "state": health.get(name, "ok"),
                "paused": plan.watch.paused,
                "every": plan.watch.every,
                "at": plan.watch.at,
                "options": None if plan.configured else plan.watch.options,
                "next_round": None if left is None else _in(left),
                "last_round": next(iter(await rounds.newest_first(db, name, 1)), None),
                "sources": await sources.described(db, name),
            }
        )
    return rows


def _in(seconds: float) -> str:
    return timestamp(datetime.fromtimestamp(round(time.time() + min(seconds, 1e10)), UTC))
