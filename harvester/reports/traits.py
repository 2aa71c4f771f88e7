"""Read what users type to select findings by category, process, affix, novelty and date."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime

from morphology.errors import InputError
from morphology.formation.derivation import Novelty, Process
from morphology.profile import Category

CHOICES: dict[str, tuple[str, ...]] = {
    "pos": tuple(one.value for one in Category if one is not Category.OTHER),
    "process": tuple(one.value for one in Process),
    "novelty": tuple(one.value for one in Novelty),
}


def chosen(trait: str, typed: str | Iterable[str]) -> tuple[str, ...]:
    """Values are parted by commas, in any case. Any affix will do, but the other traits have few values."""
    parts = typed.split(",") if isinstance(typed, str) else typed
    values = tuple(part.strip().lower() for part in parts if part.strip())
    if wrong := [value for value in values if value not in CHOICES.get(trait, values)]:
        raise InputError(f"{trait}: {wrong[0]!r} is none of {', '.join(CHOICES[trait])}")
    return values


def start_of(typed: str | None) -> str | None:
    """A year, a month, a day or an instant, as text that sorts before every stored date from then on."""
    if not (text := (typed or "").strip()):
        return None
    with suppress(ValueError, OverflowError):
        if re.fullmatch(r"[0-9]{4}(-[0-9]{2}){0,2}", text):
            date.fromisoformat(f"{text}-01-01"[:10])
            return text
        moment = datetime.fromisoformat(text)
        return f"{moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC):%Y-%m-%dT%H:%M:%S}".removesuffix(
            "T00:00:00"
        )
    raise InputError(f"since: give a date such as 2020, 2020-04 or 2020-04-28, not {text[:30]!r}")
