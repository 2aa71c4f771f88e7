"""What the word filters make of a word, whatever the page."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Assessment:
    reason: str = ""
    """The word filter that rejects it, or nothing."""
    detail: str = ""
    features: Mapping[str, float] = field(default_factory=dict)
