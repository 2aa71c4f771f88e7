"""A reviewer's decisions on words and pairs. Each keeps what it replaced, so that it can be undone."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from aiosqlite import Connection


class Action(StrEnum):
    ACCEPT = "accept"
    REJECT = "reject"
    CORRECT = "correct"
    RESET = "reset"
    NOT_NEW = "not-new"
    """A real word, and an old one."""
    EDIT = "edit"
    """Of the word's entry. It neither accepts nor rejects."""


class Fault(StrEnum):
    TYPO = "typo"
    FOREIGN = "foreign"
    WRONG_CATEGORY = "wrong-category"
    WRONG_LINK = "wrong-link"
    """The only one that blames the pair and not the word."""
    CODE = "code"
    OTHER = "other"


@dataclass(frozen=True, slots=True)
class Item:
    word: str
    base: str = ""
    """With a base, the item is a pair."""


class NotFound(LookupError):
    """No such word, pair or decision."""


class Superseded(Exception):
    """A later decision bears on the same word, and must be undone first."""


_ITEMS = "(SELECT json_extract(value, '$[0]') AS word, json_extract(value, '$[1]') AS base FROM json_each(:items))"
_WORDS = f"word IN (SELECT word FROM {_ITEMS})"
_BARE_WORDS = f"word IN (SELECT word FROM {_ITEMS} WHERE base = '')"
_PAIRS = f"(word, base) IN {_ITEMS}"
_DECIDED = "word IN (SELECT word FROM earlier_reviews WHERE decision_id = :id)"

_PENDING = "review = 'pending', review_reason = ''"
_ACCEPTED = "review = 'accepted', review_reason = ''"
_REJECTED = "review = 'rejected', review_reason = :fault"
_FELL_WITH_WORD = "review = 'rejected' AND review_reason != 'wrong-link'"

_RESCUE = (
    # A decision on a pair says nothing of the word's age.
    f"UPDATE words SET {_ACCEPTED} WHERE {_WORDS} AND (review_reason != 'not-new' OR {_BARE_WORDS})",
    f"UPDATE pairs SET {_PENDING} WHERE {_WORDS} AND {_FELL_WITH_WORD}",
)
_STEPS = {
    Action.ACCEPT: (*_RESCUE, f"UPDATE pairs SET {_ACCEPTED} WHERE {_PAIRS}"),
    Action.NOT_NEW: (
        *_RESCUE,
        f"UPDATE words SET review_reason = 'not-new' WHERE {_WORDS}",
        f"UPDATE pairs SET {_ACCEPTED} WHERE {_PAIRS}",
    ),
    Action.EDIT: (
        f"UPDATE words SET entry = nullif(json_patch(coalesce(entry, '{{}}'), :entry), '{{}}') WHERE {_WORDS}",
    ),
    Action.REJECT: (
        f"UPDATE words SET {_REJECTED} WHERE {_WORDS}",
        f"UPDATE pairs SET {_REJECTED} WHERE {_PAIRS} OR ({_WORDS} AND review_reason != 'wrong-link')",
    ),
    Action.CORRECT: (
        *_RESCUE,
        f"UPDATE pairs SET review = 'rejected', review_reason = 'wrong-link' WHERE {_WORDS}",
        f"""
        INSERT INTO pairs (word, base, score, pages, review) SELECT word, :base, 1, 0, 'accepted' FROM words
        WHERE {_WORDS} ON CONFLICT DO UPDATE SET {_ACCEPTED}
        """,
    ),
    Action.RESET: (
        # A word that was accepted through one pair alone goes back with it.
        f"""
        UPDATE words SET {_PENDING} WHERE {_WORDS} AND ({_BARE_WORDS} OR review = 'rejected' OR (
            SELECT min({_PAIRS}) FROM pairs WHERE pairs.word = words.word AND pairs.review = 'accepted'
        ))
        """,
        f"UPDATE pairs SET {_PENDING} WHERE {_WORDS} AND ({_PAIRS} OR {_BARE_WORDS} OR {_FELL_WITH_WORD})",
    ),
}
_UNLINK = (f"UPDATE pairs SET {_REJECTED} WHERE {_PAIRS}",)
_UNDO = (
    """
    UPDATE words SET review = e.review, review_reason = e.review_reason, entry = e.entry FROM earlier_reviews e
    WHERE e.decision_id = :id AND e.word = words.word AND e.base = ''
    """,
    f"DELETE FROM pairs WHERE {_DECIDED} AND pages = 0",
    # Pairs that were found since the decision follow their word.
    f"""
    UPDATE pairs SET (review, review_reason) = (
        SELECT iif(review = 'rejected', review, 'pending'), review_reason FROM words WHERE word = pairs.word
    ) WHERE {_DECIDED}
    """,
    """
    INSERT INTO pairs (word, base, score, pages, review, review_reason)
    SELECT word, base, 1, 0, review, review_reason FROM earlier_reviews WHERE decision_id = :id AND base != ''
    ON CONFLICT DO UPDATE SET review = excluded.review, review_reason = excluded.review_reason
    """,
    # A pair may have lost its evidence since the decision.
    f"DELETE FROM pairs WHERE {_DECIDED} AND pages = 0 AND review = 'pending'",
    "DELETE FROM earlier_reviews WHERE decision_id = :id",
    "DELETE FROM decisions WHERE id = :id",
)


async def decide(
    db: Connection,
    action: Action,
    items: Sequence[Item],
    *,
    fault: Fault = Fault.OTHER,
    base: str = "",
    entry: Mapping[str, str | None] | None = None,
    reviewer: str = "",
) -> int:
    """Apply one decision to all the items and return its id.

    `base` is the right one, for a correction. `entry` has the fields of an edit, with None for those to clear.
    """
    listed = json.dumps([(item.word, item.base) for item in items])
    chosen = {"items": listed, "fault": fault, "base": base, "entry": json.dumps(entry or {})}
    await _check_known(db, chosen)
    ((decision,),) = await db.execute_fetchall(
        """
        INSERT INTO decisions (action, decided_at, reviewer, detail)
        VALUES (?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?, ?) RETURNING id
        """,
        (action, reviewer, fault if action is Action.REJECT else base),
    )
    await db.execute(
        f"""
        INSERT INTO earlier_reviews SELECT :id, word, '', review, review_reason, entry FROM words WHERE {_WORDS}
        UNION ALL SELECT :id, word, base, review, review_reason, NULL FROM pairs WHERE {_WORDS}
        """,
        chosen | {"id": decision},
    )
    for step in _UNLINK if (action, fault) == (Action.REJECT, Fault.WRONG_LINK) else _STEPS[action]:
        await db.execute(step, chosen)
    # A base that a reviewer typed has nothing else to stand on.
    await db.execute(f"DELETE FROM pairs WHERE {_WORDS} AND pages = 0 AND review = 'pending'", chosen)
    return int(decision)


async def _check_known(db: Connection, chosen: dict[str, str]) -> None:
    for word, base in await db.execute_fetchall(
        f"""
        SELECT word, base FROM {_ITEMS} i WHERE NOT iif(
            base = '',
            EXISTS (SELECT 1 FROM words WHERE word = i.word),
            EXISTS (SELECT 1 FROM pairs WHERE word = i.word AND base = i.base)
        ) LIMIT 1
        """,
        chosen,
    ):
        raise NotFound(f"no pair {word} ← {base}" if base else f"no word {word!r}")


async def undo(db: Connection, decision: int) -> list[str]:
    """Put back what a decision replaced. Returns the words that it bore on."""
    rows = await db.execute_fetchall(
        """
        SELECT word, EXISTS (SELECT 1 FROM earlier_reviews WHERE word = e.word AND decision_id > :id)
        FROM earlier_reviews e WHERE decision_id = :id AND base = ''
        """,
        {"id": decision},
    )
    if not rows:
        raise NotFound(f"no decision {decision}: it may have been undone already")
    for word, superseded in rows:
        if superseded:
            raise Superseded(f"{word!r} has been reviewed again since: undo that first")
    for step in _UNDO:
        await db.execute(step, {"id": decision})
    return [word for word, _ in rows]


async def standing(db: Connection, words: Sequence[str]) -> list[dict[str, Any]]:
    """How these words, then their pairs, are reviewed now."""
    rows = await db.execute_fetchall(
        """
        SELECT word, NULL AS base, review, review_reason FROM words WHERE word IN (SELECT value FROM json_each(?1))
        UNION ALL SELECT word, base, review, review_reason FROM pairs WHERE word IN (SELECT value FROM json_each(?1))
        """,
        (json.dumps(words),),
    )
    return [dict(row) for row in rows]


async def history(db: Connection, words: Sequence[str]) -> list[dict[str, Any]]:
    """The decisions on these words, the latest first. `overrides` is the reviewer whose decision one changed."""
    rows = await db.execute_fetchall(
        """
        WITH step AS (
            SELECT word, id, action, detail, reviewer, decided_at, action = 'edit' AS is_edit
            FROM earlier_reviews JOIN decisions ON id = decision_id
            WHERE word IN (SELECT value FROM json_each(?)) AND base = ''
        )
        SELECT word, id, action, detail, reviewer, decided_at, iif(
            lag(reviewer) OVER earlier != reviewer
                AND (is_edit OR lag(action || detail) OVER earlier NOT IN (action || detail, 'reset')),
            lag(reviewer) OVER earlier, NULL
        ) AS overrides
        FROM step WINDOW earlier AS (PARTITION BY word, is_edit ORDER BY id) ORDER BY id DESC
        """,
        (json.dumps(words),),
    )
    return [dict(row) for row in rows]
