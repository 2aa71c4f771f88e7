"""The facts that await a verdict, as the judge reads them."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from aiosqlite import Connection

RARE = 200
"""During a harvest, a form with more observations waits until they grow by a tenth, which keeps the cost linear."""

_GIVEN = "(SELECT value FROM json_each(?))"


class Version(NamedTuple):
    page_id: int
    url: str
    site: str
    observer: int
    fetched_at: str
    digest: int


class StoredObservation(NamedTuple):
    form: str
    version_id: int
    fingerprint: int
    signs: int
    written: str
    sentence_id: int | None
    """None for a quotation that version 4 had dropped."""
    start: int
    published: str | None
    lookalikes: str


class StoredCooccurrence(NamedTuple):
    form: str
    version_id: int
    relative: str
    against_form: int
    against_relative: int
    distance: int
    fingerprint: int
    sentence_id: int | None
    relative_sentence_id: int | None


@dataclass(frozen=True, slots=True)
class Facts:
    """All that is stored about some forms. Rows are bare tuples, which cross between processes fastest."""

    pending: dict[str, int]
    """Each form, with the changes that these facts include."""
    reviewed: frozenset[str]
    """Their words that a reviewer has decided on."""
    observations: list[tuple[Any, ...]]
    cooccurrences: list[tuple[Any, ...]]
    versions: dict[int, tuple[Any, ...]]
    sentences: dict[int, str]
    """By fingerprint, and only for the forms whose text was asked for."""


async def assign_stems(db: Connection, stem_of: Callable[[str], str]) -> None:
    if rows := await db.execute_fetchall("SELECT form FROM forms WHERE stem IS NULL"):
        stems = json.dumps({form: stem_of(form) for (form,) in rows})
        await db.execute("UPDATE forms SET stem = value FROM json_each(?) WHERE form = key", (stems,))


async def mark_all(db: Connection) -> None:
    await db.execute("UPDATE forms SET pending = pending + observed + 1, stem = NULL")


async def count(db: Connection, most: int) -> int:
    """How many forms are pending, up to `most`."""
    return len(list(await db.execute_fetchall("SELECT 1 FROM forms WHERE pending > 0 LIMIT ?", (most,))))


async def due_stems(db: Connection, *, every: bool) -> list[tuple[str, int]]:
    """Each with about how many observations it has."""
    rows = await db.execute_fetchall(
        f"""
        SELECT stem, sum(observed) FROM forms INDEXED BY forms_pending WHERE pending > 0 AND stem IS NOT NULL
        AND (? OR observed < {RARE} OR pending * 10 >= observed) GROUP BY stem
        """,
        (every,),
    )
    return [(stem, observed) for stem, observed in rows]


async def facts_of(db: Connection, stems: Sequence[str], text_if: int = 0) -> Facts:
    """The sentences of a form come too if one of them has a sign among `text_if`.

    The counters are read first, so that a fact which arrives meanwhile leaves its form pending.
    """
    rows = await db.execute_fetchall(
        f"""
        SELECT form, pending, iif(review != 'pending' OR entry IS NOT NULL, word, NULL)
        FROM forms LEFT JOIN words USING (word) WHERE stem IN {_GIVEN}
        """,
        (json.dumps(stems),),
    )
    pending = {form: changes for form, changes, _ in rows}
    forms = json.dumps(list(pending))
    observations = await _select(
        db,
        "form, version_id, fingerprint, signs, coalesce(written, form), sentence_id, start, "
        "nullif(coalesce(o.published, v.published), ''), lookalikes",
        f"observations o JOIN versions v ON v.id = version_id WHERE form IN {_GIVEN}",
        forms,
    )
    cooccurrences = await _select(
        db, ", ".join(StoredCooccurrence._fields), f"cooccurrences WHERE form IN {_GIVEN}", forms
    )
    versions = await _select(
        db,
        "v.id, page_id, url, site, observer, v.fetched_at, digest",
        f"versions v JOIN pages p ON p.id = page_id WHERE v.id IN {_GIVEN}",
        json.dumps(list({row[1] for row in (*observations, *cooccurrences)})),
    )
    sentences = await _select(
        db,
        "fingerprint, min(text)",
        "observations JOIN versions v ON v.id = version_id "
        f"JOIN sentences s ON (s.page_id, s.id) = (v.page_id, sentence_id) WHERE form IN {_GIVEN} GROUP BY fingerprint",
        json.dumps(list({row[0] for row in observations if row[3] & text_if})),
    )
    reviewed = frozenset(word for _, _, word in rows if word)
    return Facts(pending, reviewed, observations, cooccurrences, {row[0]: row[1:] for row in versions}, dict(sentences))


async def _select(db: Connection, columns: str, source: str, values: str) -> list[tuple[Any, ...]]:
    return list(map(tuple, await db.execute_fetchall(f"SELECT {columns} FROM {source}", (values,))))
