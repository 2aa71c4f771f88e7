"""From all that was observed of a word to the occurrences that count: one for each sentence, whatever its copies."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from filters.context.signs import ANY_OBJECTION, Cue, cue_names, first_objection
from storage.facts.pending import StoredObservation, Version
from storage.verdicts.records import Occurrence

EARLIEST, LATEST = 50, 25
"""The occurrences of a word that are quoted. The others are only counted."""
QUOTED_REJECTIONS = 3
"""For each reason."""

_UNDATED = "~"
"""Sorts after any date."""


class Counted(NamedTuple):
    """A sentence that has the word, in the copy that gets the credit."""

    observation: StoredObservation
    version: Version
    reason: str
    signs: int
    """With the cues of its other copies."""
    published: str | None
    """The earliest date of any copy."""
    fetched_at: str

    @property
    def seen_at(self) -> str:
        return self.published or self.fetched_at


def count(observations: Sequence[StoredObservation], versions: Mapping[int, Version], objections: int) -> list[Counted]:
    """`objections` are those of the filters that are switched on. The earliest comes first, and the undated last."""
    copies = defaultdict(list)
    for one in _of_fullest_versions(observations, versions, objections):
        copies[one.fingerprint].append(one)
    dates: dict[int, tuple[str, str]] = {}
    for one in observations:
        published, fetched_at = dates.get(one.fingerprint, (_UNDATED, _UNDATED))
        dates[one.fingerprint] = (
            min(published, one.published or _UNDATED),
            min(fetched_at, versions[one.version_id].fetched_at),
        )

    def precedence(one: StoredObservation) -> tuple[object, ...]:
        return (
            bool(one.signs & objections),
            one.published or _UNDATED,
            one.signs & Cue.CUT,
            versions[one.version_id].url,
            one.signs,
            one.written,
        )

    counted = []
    for fingerprint, alike in copies.items():
        credited = min(alike, key=precedence) if len(alike) > 1 else alike[0]
        signs = credited.signs
        for one in alike:
            signs |= 0 if one.signs & objections else one.signs & ~ANY_OBJECTION
        published, fetched_at = dates[fingerprint]
        reason, version = first_objection(credited.signs & objections), versions[credited.version_id]
        counted.append(
            Counted(credited, version, reason, signs, None if published == _UNDATED else published, fetched_at)
        )
    return sorted(counted, key=lambda one: (one.published or _UNDATED, one.observation.fingerprint))


def _of_fullest_versions(
    observations: Iterable[StoredObservation], versions: Mapping[int, Version], objections: int
) -> list[StoredObservation]:
    """Versions of one URL are one page: only the version that has the word most often counts."""
    pages: dict[int, dict[int, list[StoredObservation]]] = defaultdict(lambda: defaultdict(list))
    for one in observations:
        pages[versions[one.version_id].page_id][one.version_id].append(one)

    def fullness(entry: tuple[int, list[StoredObservation]]) -> tuple[object, ...]:
        version, seen = versions[entry[0]], entry[1]
        kept = {one.fingerprint for one in seen if not one.signs & objections}
        earliest = min(one.published or _UNDATED for one in seen)
        # Ties are settled by the word's own sentences, so that what else a reading sought plays no part.
        sentences = sorted((one.fingerprint, one.signs, one.written, one.sentence_id or 0) for one in seen)
        return -len(kept), -len(seen), -version.observer, earliest, sentences

    chosen = []
    for by_version in pages.values():
        if len(by_version) > 1:
            chosen += min(_corrected(by_version, versions).items(), key=fullness)[1]
        else:
            chosen += next(iter(by_version.values()))
    return chosen


def _corrected(
    by_version: Mapping[int, list[StoredObservation]], versions: Mapping[int, Version]
) -> dict[int, list[StoredObservation]]:
    """Where a later release has seen the same sentence, its observation replaces that of the earlier one."""
    latest = max(versions[number].observer for number in by_version)
    newer = {
        one.fingerprint: one
        for number in sorted(by_version, key=lambda number: versions[number].digest)
        if versions[number].observer == latest
        for one in by_version[number]
    }
    return {
        number: seen if versions[number].observer == latest else list({newer.get(one.fingerprint, one) for one in seen})
        for number, seen in by_version.items()
    }


def best_quotation(counted: Sequence[Counted]) -> Counted:
    """The earliest. Among those of one date, a whole sentence that has the word in lower case."""

    def rank(one: Counted) -> tuple[object, ...]:
        seen = one.observation
        return (
            seen.sentence_id is None,
            one.published or _UNDATED,
            seen.written != seen.form,
            bool(seen.signs & Cue.SHORT_SENTENCE),
        )

    return min(counted, key=rank)


def occurrence_rows(word: str, counted: Sequence[Counted]) -> tuple[Occurrence, ...]:
    by_reason = defaultdict(list)
    for one in counted:
        if one.observation.sentence_id is not None:
            by_reason[one.reason].append(one)
    kept = by_reason.pop("", [])
    sample = [*kept[:EARLIEST], *[one for one in kept if one.published][-LATEST:]]
    sample += [one for rejected in by_reason.values() for one in rejected[:QUOTED_REJECTIONS]]
    quoted = {one.observation.fingerprint for one in sample}
    return tuple(
        Occurrence(
            *(word, one.reason, seen.fingerprint, one.version.page_id, one.seen_at, bool(one.published)),
            *(cue_names(one.signs), None if seen.written == word else seen.written, seen.start),
            seen.sentence_id if seen.fingerprint in quoted else None,
        )
        for one in counted
        for seen in [one.observation]
    )
