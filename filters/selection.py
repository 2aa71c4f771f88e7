"""Read the words of `--filters`."""

from collections.abc import Iterable

from filters.reason import Reason
from morphology.errors import InputError

PAPER = frozenset({Reason.CODE, Reason.CASE, Reason.FOREIGN_PASSAGE, Reason.WORD_LIST, Reason.MISSPELLING})
GROUPS = {"all": frozenset(Reason), "paper": PAPER, "none": frozenset[Reason]()}


def select(words: Iterable[str]) -> frozenset[Reason]:
    """Names and groups choose filters, all of them if there is none; `no-NAME` then switches one off."""
    words = [word.lower() for word in words]
    chosen = [_named(word) for word in words if not word.startswith("no-")] or [GROUPS["all"]]
    dropped = [_named(word.removeprefix("no-")) for word in words if word.startswith("no-")]
    return frozenset[Reason]().union(*chosen).difference(*dropped)


def _named(name: str) -> frozenset[Reason]:
    if name in GROUPS:
        return GROUPS[name]
    try:
        return frozenset({Reason(name)})
    except ValueError:
        raise InputError(f"no filter is called {name!r}: choose among {', '.join([*GROUPS, *Reason])}") from None
