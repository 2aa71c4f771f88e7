"""The evidence for a word's predicted bases: the relatives nearby that are forms of one of them."""

from collections.abc import Mapping, Sequence

from morphology.formation.prediction import Base
from storage.facts.pending import StoredCooccurrence, Version
from storage.verdicts.records import Evidence

QUOTED = 50
"""For each pair: the pieces in which the two forms are closest. The others are only counted."""


def evidence_for(
    word: str,
    base: Base,
    cooccurrences: Sequence[StoredCooccurrence],
    versions: Mapping[int, Version],
    precedence: Mapping[int, tuple[str, str]],
) -> list[Evidence]:
    """One piece for each page, and one for all the copies of two sentences. `precedence` orders the pages for that."""
    forms = frozenset(base.forms)
    closest: dict[int, StoredCooccurrence] = {}
    for one in sorted(
        (one for one in cooccurrences if one.relative in forms),
        key=lambda one: (one.distance, one.fingerprint, one.relative, versions[one.version_id].fetched_at),
    ):
        closest.setdefault(versions[one.version_id].page_id, one)
    credited: dict[int, StoredCooccurrence] = {}
    for page_id in sorted(closest, key=lambda page_id: precedence.get(page_id, ("~", ""))):
        credited.setdefault(closest[page_id].fingerprint, closest[page_id])
    ranked = sorted(credited.values(), key=lambda one: (one.sentence_id is None, one.distance, one.fingerprint))
    return [
        Evidence(
            *(word, base.lemma, one.fingerprint, version.page_id, version.fetched_at, one.distance, one.relative),
            *((one.sentence_id, one.relative_sentence_id) if rank < QUOTED else (None, None)),
        )
        for rank, one in enumerate(ranked)
        for version in [versions[one.version_id]]
    ]


def admissible(
    cooccurrences: Sequence[StoredCooccurrence], versions: Mapping[int, Version], objections: int
) -> list[StoredCooccurrence]:
    """Those in which both forms pass the filters, as the latest release to have read them saw it."""
    latest: dict[tuple[int, str], int] = {}
    for one in cooccurrences:
        version = versions[one.version_id]
        key = version.page_id, one.relative
        latest[key] = max(latest.get(key, 0), version.observer)
    return [
        one
        for one in cooccurrences
        if not (one.against_form | one.against_relative) & objections
        and versions[one.version_id].observer == latest[versions[one.version_id].page_id, one.relative]
    ]
