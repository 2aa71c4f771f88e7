"""Conditional requests for pages that an earlier session read to the same end."""

import hashlib
from importlib.metadata import version

from harvester.sources.context import SessionContext
from storage import visits
from storage.visits import Visit


class Revisits:
    def __init__(self, context: SessionContext) -> None:
        self._context = context
        self._purposes = {indexing: _purpose(context, indexing=indexing) for indexing in (False, True)}
        self._has_visits: dict[str, bool] = {}

    def purpose(self, *, indexing: bool) -> str:
        return self._purposes[indexing]

    async def last(self, url: str, purpose: str, *, with_leads: bool) -> Visit | None:
        if purpose not in self._has_visits:
            self._has_visits[purpose] = await visits.any_for(self._context.reader, purpose)
        visit = await visits.last(self._context.reader, purpose, url) if self._has_visits[purpose] else None
        return None if visit and with_leads and visit.leads is None else visit


def conditions(visit: Visit | None) -> dict[str, str]:
    headers = {"If-None-Match": visit.etag, "If-Modified-Since": visit.last_modified} if visit else {}
    return {name: value for name, value in headers.items() if value}


def _purpose(context: SessionContext, *, indexing: bool) -> str:
    """A hash of all that decides what an unchanged reply gives. The scope does, for the texts that a feed carries."""
    settings, setup = context.settings, context.setup
    parts: list[object] = [version("webaffix"), indexing, settings.scope, settings.include, settings.exclude]
    if not indexing:
        files = [(path, path.stat()) for path in setup.lexicons if path.exists()]
        parts += [setup.lexicons, [(path, stat.st_size, stat.st_mtime_ns) for path, stat in files]]
        parts += [setup.profile.model_dump_json(), setup.vocabulary, bool(settings.confirm_with)]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
