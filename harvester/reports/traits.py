"""Read what users type to select findings by category, process, affix and novelty."""

from collections.abc import Iterable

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
