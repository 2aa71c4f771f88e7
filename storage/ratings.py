"""Keep each word's totals, score and quotations in step with its occurrences."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from sqlite3 import Row

from aiosqlite import Connection

from storage.records import PairTally, Rating, Tally, Verdict

Rate = Callable[[Tally], Rating]

KEPT_CONTEXTS = 50
"""Quotations stored for a word, and for each of its pairs. Further ones are counted only."""
REJECTED_CONTEXTS = 3
"""The same, for each reason of rejection."""
RARE = 200
"""A word with more occurrences is rated again only when they grow by a tenth, which keeps the cost linear."""

_WORDS_A_TURN = 100
"""Rated without a pause, during which the event loop serves nobody."""
_WORDS = "(SELECT value FROM json_each(:words))"


async def rate_changed(db: Connection, words: Sequence[str], rate: Rate) -> None:
    if words:
        due = await db.execute_fetchall(
            f"""
            SELECT word FROM words
            WHERE word IN {_WORDS} AND (occurrences + rejected < {RARE} OR unrated * 10 >= occurrences + rejected)
            """,
            {"words": json.dumps(words)},
        )
        await _rate(db, [word for (word,) in due], rate)


async def rate_overdue(db: Connection, rate: Rate) -> None:
    """Bring the frequent words up to date."""
    due = await db.execute_fetchall("SELECT word FROM words WHERE unrated > 0")
    await _rate(db, [word for (word,) in due], rate)


async def _rate(db: Connection, words: Sequence[str], rate: Rate) -> None:
    for first in range(0, len(words), _WORDS_A_TURN):
        await _rate_some(db, words[first : first + _WORDS_A_TURN], rate)


async def _rate_some(db: Connection, words: Sequence[str], rate: Rate) -> None:
    rated = [(tally, rate(tally)) for tally in await tallies(db, words)]
    await _drop_spare_quotations(db, [tally for tally, _ in rated])
    await db.executemany(
        """
        UPDATE words SET score = ?, reason = ?, doubt = ?, detail = ?, contributions = ?,
            occurrences = ?, rejected = ?, pages = ?, sites = ?, unrated = 0,
            first_seen = (SELECT min(seen_at) FROM occurrences WHERE word = words.word AND reason = ?10),
            (context, url) = (
                SELECT context, url FROM occurrences JOIN pages ON pages.id = page_id
                WHERE word = words.word AND reason = ?10 AND context IS NOT NULL
                ORDER BY published NULLS LAST, form != lower(form), length(context) < 40, fingerprint LIMIT 1
            )
        WHERE word = ?11
        """,
        [_word_row(tally, rating) for tally, rating in rated],
    )
    await db.executemany(
        """
        INSERT INTO pairs (word, base, score, pages) VALUES (?, ?, ?, ?)
        ON CONFLICT DO UPDATE SET score = excluded.score, pages = excluded.pages
        """,
        [
            (tally.word, pair.base, round(rating.pairs.get(pair.base, 0.0), 4), pair.pages)
            for tally, rating in rated
            for pair in tally.pairs
        ],
    )


def _word_row(tally: Tally, rating: Rating) -> tuple[object, ...]:
    quoted = "" if tally.occurrences else rating.reason
    if quoted not in tally.rejected and not tally.occurrences:
        quoted = min(tally.rejected, default="")
    contributions = json.dumps({name: round(weight, 3) for name, weight in rating.contributions.items()})
    return (
        *(round(rating.score, 4), rating.reason, rating.doubt, rating.detail, contributions),
        *(tally.occurrences, sum(tally.rejected.values()), tally.pages, tally.sites, quoted, tally.word),
    )


async def tallies(db: Connection, words: Sequence[str]) -> list[Tally]:
    chosen = {"words": json.dumps(words)}
    cues: defaultdict[str, Counter[str]] = defaultdict(Counter)
    reasons: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, reason, names, times in await db.execute_fetchall(
        f"SELECT word, reason, cues, count(*) FROM occurrences WHERE word IN {_WORDS} GROUP BY 1, 2, 3", chosen
    ):
        reasons[word][reason] += times
        if not reason:
            cues[word].update(dict.fromkeys(names.split(), times))
    pairs = await _pair_tallies(db, chosen)
    rows = await db.execute_fetchall(
        f"""
        SELECT words.word, suffix, verdict, count(DISTINCT page_id) AS pages, count(DISTINCT site) AS sites FROM words
        LEFT JOIN occurrences ON occurrences.word = words.word AND occurrences.reason = ''
        LEFT JOIN pages ON pages.id = page_id
        WHERE words.word IN {_WORDS} GROUP BY words.word
        """,
        chosen,
    )
    return [_tally(row, cues[row["word"]], reasons[row["word"]], pairs[row["word"]]) for row in rows]


def _tally(row: Row, cues: Counter[str], reasons: Counter[str], pairs: list[PairTally]) -> Tally:
    kept = reasons.pop("", 0)
    verdict = None
    if kept and row["verdict"]:
        stored = json.loads(row["verdict"])
        bases = tuple((lemma, score) for lemma, score in stored["bases"])
        verdict = Verdict(row["word"], stored["reason"], stored["detail"], stored["features"], bases)
    return Tally(row["word"], row["suffix"], verdict, kept, row["pages"], row["sites"], cues, reasons, tuple(pairs))


async def _pair_tallies(db: Connection, chosen: dict[str, str]) -> defaultdict[str, list[PairTally]]:
    pairs = defaultdict(list)
    for word, base, pages, forms, distance, cues in await db.execute_fetchall(
        f"""
        SELECT word, base, count(DISTINCT page_id), count(DISTINCT base_form), min(distance), group_concat(cues, ' ')
        FROM evidence WHERE word IN {_WORDS} GROUP BY word, base
        """,
        chosen,
    ):
        pairs[word].append(PairTally(base, pages, forms, distance, Counter(cues.split())))
    return pairs


async def _drop_spare_quotations(db: Connection, rated: Sequence[Tally]) -> None:
    """Keep the earliest attestations, and the evidence in which the two forms are closest."""
    crowded = [(one.word, "", KEPT_CONTEXTS) for one in rated if one.occurrences > KEPT_CONTEXTS]
    crowded += [
        (one.word, reason, REJECTED_CONTEXTS)
        for one in rated
        for reason, times in one.rejected.items()
        if times > REJECTED_CONTEXTS
    ]
    await db.executemany(
        """
        UPDATE occurrences SET context = NULL WHERE word = ?1 AND reason = ?2 AND fingerprint IN (
            SELECT fingerprint FROM occurrences JOIN pages ON pages.id = page_id
            WHERE word = ?1 AND reason = ?2 AND context IS NOT NULL
            ORDER BY published NULLS LAST, fingerprint LIMIT -1 OFFSET ?3
        )
        """,
        crowded,
    )
    await db.executemany(
        f"""
        UPDATE evidence SET word_context = NULL, base_context = NULL WHERE word = ?1 AND base = ?2 AND fingerprint IN (
            SELECT fingerprint FROM evidence WHERE word = ?1 AND base = ?2 AND word_context IS NOT NULL
            ORDER BY distance, fingerprint LIMIT -1 OFFSET {KEPT_CONTEXTS}
        )
        """,
        [(one.word, pair.base) for one in rated for pair in one.pairs],
    )
