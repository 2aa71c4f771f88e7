"""The evidence for a word's predicted bases: the relatives nearby that are forms of one of them."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from filters.context.signs import OBJECTIONS
from filters.reason import Reason
from morphology.formation.prediction import Base
from storage.facts.pending import StoredCooccurrence, StoredObservation, Version
from storage.verdicts.records import Evidence

QUOTED = 50
"""For each pair: the pieces in which the two forms are closest. The others are only counted."""


class Nearby:
    """What the pages have near one word."""

    def __init__(
        self,
        word: str,
        observations: Sequence[StoredObservation],
        cooccurrences: Sequence[StoredCooccurrence],
        versions: Mapping[int, Version],
        objections: int,
    ) -> None:
        self._word = word
        self._observations = observations
        self._versions = versions
        self._objections = objections
        self._cooccurrences = [one for one in _latest(cooccurrences, versions) if not one.against_form & objections]

    def evidence_for(self, base: Base) -> list[Evidence]:
        # A name has its capital by right.
        objections = self._objections & ~(OBJECTIONS[Reason.CASE] * (not base.lemma.islower()))
        forms = frozenset(base.forms)
        found = [one for one in self._cooccurrences if one.relative in forms and not one.against_relative & objections]
        return _evidence(self._word, base, found, self._versions, self._precedence) if found else []

    @cached_property
    def _precedence(self) -> dict[int, tuple[str, str]]:
        dated = ((one.published or "~", self._versions[one.version_id]) for one in self._observations)
        return {version.page_id: (date, version.url) for date, version in sorted(dated, reverse=True)}


def _evidence(
    word: str,
    base: Base,
    cooccurrences: Sequence[StoredCooccurrence],
    versions: Mapping[int, Version],
    precedence: Mapping[int, tuple[str, str]],
) -> list[Evidence]:
    """One piece for each page, and one for all the copies of two sentences. `precedence` orders the pages for that."""
    closest: dict[int, StoredCooccurrence] = {}
    for one in sorted(
        cooccurrences,
        key=lambda one: (one.distance, one.fingerprint, one.relative, versions[one.version_id].fetched_at),
    ):
        closest.setdefault(versions[one.version_id].page_id, one)
    credited: dict[int, StoredCooccurrence] = {}
    for page_id in sorted(closest, key=lambda page_id: precedence.get(page_id, ("~", ""))):
        credited.setdefault(closest[page_id].fingerprint, closest[page_id])
    ranked = sorted(credited.values(), key=lambda one: (one.sentence_id is None, one.distance, one.fingerprint))
    return [
        Evidence(
            *(
                word,
                base.lemma.lower(),
                one.fingerprint,
                version.page_id,
                version.fetched_at,
                one.distance,
                one.relative,
            ),
            *((one.sentence_id, one.relative_sentence_id) if rank < QUOTED else (None, None)),
        )
        for rank, one in enumerate(ranked)
        for version in [versions[one.version_id]]
    ]


def _latest(cooccurrences: Sequence[StoredCooccurrence], versions: Mapping[int, Version]) -> list[StoredCooccurrence]:
    """As the latest release to have read each relative saw it."""
    latest: dict[tuple[int, str], int] = {}
    for one in cooccurrences:
        version = versions[one.version_id]
        key = version.page_id, one.relative
        latest[key] = max(latest.get(key, 0), version.observer)
    return [
        one
        for one in cooccurrences
        if versions[one.version_id].observer == latest[versions[one.version_id].page_id, one.relative]
    ]
