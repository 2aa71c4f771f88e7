"""The opt-out from text and data mining (TDMRep): a site's file, a reply's header, a page's meta tag."""

import json
from collections.abc import Iterable

from harvester.fetch.patterns import begins_with
from harvester.fetch.urls import origin_of

TDM_PATH = "/.well-known/tdmrep.json"
TDM_FIELD = "tdm-reservation"
_MOST_RULES = 1000


class Reservations:
    """The rules of a tdmrep.json. Anything else, such as the home page that many sites serve there, holds none."""

    def __init__(self, body: bytes = b"") -> None:
        try:
            rules = json.loads(body)
        except (ValueError, RecursionError):
            rules = []
        self._rules = [
            (rule["location"], str(rule.get(TDM_FIELD)))
            for rule in (rules[:_MOST_RULES] if isinstance(rules, list) else [])
            if isinstance(rule, dict) and isinstance(rule.get("location"), str)
        ]

    def value(self, url: str) -> str:
        """That of the first rule that matches."""
        path = url.removeprefix(origin_of(url))
        return next((value for location, value in self._rules if begins_with(path, location)), "")


def is_reserved(values: Iterable[str]) -> bool:
    """Given weakest first. Only 0 and 1 override what came before."""
    return [value for value in map(str.strip, values) if value in ("0", "1")][-1:] == ["1"]
