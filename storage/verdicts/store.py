"""Replace the verdicts on some forms."""

import json
from collections.abc import Mapping, Sequence
from itertools import chain

from aiosqlite import Connection

from storage import arrivals
from storage.verdicts.records import Evidence, Occurrence, Verdict, Word

FORGOTTEN = "forgotten"
"""The reason of a word that has no page left, and keeps its row for its review."""

_GIVEN = "(SELECT value FROM json_each(?))"
_UPSERT = f"""
    INSERT INTO words ({", ".join(Word._fields)}, context, url, found_at)
    VALUES ({", ".join("?" * len(Word._fields))},
        (SELECT text FROM sentences WHERE page_id = ? AND id = ?), (SELECT url FROM pages WHERE id = ?),
        (SELECT min(found_at) FROM forms WHERE form IN {_GIVEN})
    )
    ON CONFLICT DO UPDATE SET {", ".join(f"{name} = excluded.{name}" for name in (*Word._fields[1:], "context", "url"))}
"""


async def replace(db: Connection, judged: Mapping[str, int], verdicts: Sequence[Verdict]) -> None:
    """`judged` gives the changes that were seen of each form. A form that is in no verdict has no word any more."""
    forms = json.dumps(list(judged))
    before = await db.execute_fetchall(f"SELECT word FROM forms WHERE form IN {_GIVEN} AND word IS NOT NULL", (forms,))
    words = {verdict.word.word for verdict in verdicts}
    gone = {word for (word,) in before} - words
    await _clear(db, json.dumps([*words, *gone]))
    word_of = {form: verdict.word.word for verdict in verdicts for form in verdict.forms}
    await db.executemany(
        "UPDATE forms SET pending = pending - ?, word = ? WHERE form = ?",
        [(changes, word_of.get(form), form) for form, changes in judged.items()],
    )
    await _add(db, verdicts)
    await arrivals.add(db, json.dumps(list(words)))
    await db.execute(
        f"""
        INSERT OR IGNORE INTO session_words SELECT session_id, word FROM forms JOIN session_forms USING (form)
        WHERE form IN {_GIVEN} AND word IS NOT NULL
        """,
        (forms,),
    )
    if gone:
        await _retire(db, json.dumps(list(gone)))
    for table in ("session_forms", "forms"):
        await db.execute(
            f"DELETE FROM {table} WHERE form IN (SELECT form FROM forms WHERE form IN {_GIVEN} AND observed = 0)",
            (forms,),
        )


async def _clear(db: Connection, words: str) -> None:
    for table in ("judged_occurrences", "judged_evidence", "site_words", "session_words"):
        await db.execute(f"DELETE FROM {table} WHERE word IN {_GIVEN}", (words,))
    # A pair that was rejected only because its word was holds no decision of its own.
    await db.execute(
        f"DELETE FROM pairs WHERE word IN {_GIVEN} AND review != 'accepted' AND review_reason != 'wrong-link'", (words,)
    )
    # The others stand as a base that a reviewer typed does, until they have evidence again.
    await db.execute(f"UPDATE pairs SET score = 1, pages = 0 WHERE word IN {_GIVEN}", (words,))


async def _add(db: Connection, verdicts: Sequence[Verdict]) -> None:
    await db.executemany(_UPSERT, [(*one.word, *one.quoted, one.quoted[0], json.dumps(one.forms)) for one in verdicts])
    await db.executemany(
        f"INSERT INTO judged_occurrences VALUES ({', '.join('?' * len(Occurrence._fields))})",
        chain.from_iterable(one.occurrences for one in verdicts),
    )
    await db.executemany(
        f"INSERT INTO judged_evidence VALUES ({', '.join('?' * len(Evidence._fields))})",
        chain.from_iterable(one.evidence for one in verdicts),
    )
    await db.executemany(
        """
        INSERT INTO pairs (word, base, score, pages) VALUES (?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET score = excluded.score, pages = excluded.pages
        """,
        chain.from_iterable(one.pairs for one in verdicts),
    )
    await db.executemany(
        "INSERT INTO site_words VALUES (?, ?)", [(site, one.word.word) for one in verdicts for site in one.sites]
    )


async def _retire(db: Connection, words: str) -> None:
    await db.execute(
        f"""
        DELETE FROM words WHERE word IN {_GIVEN} AND review = 'pending' AND entry IS NULL
        AND NOT EXISTS (SELECT 1 FROM pairs WHERE pairs.word = words.word)
        """,
        (words,),
    )
    await db.execute(f"DELETE FROM arrivals WHERE word IN {_GIVEN}", (words,))
    await db.execute(
        f"""
        UPDATE words SET reason = '{FORGOTTEN}', doubt = '', detail = '', score = 0, contributions = '{{}}',
            verdict = NULL, occurrences = 0, rejected = 0, pages = 0, sites = 0, first_seen = NULL, last_seen = NULL,
            dated = 0, context = NULL, url = NULL
        WHERE word IN {_GIVEN}
        """,
        (words,),
    )
