"""What a reviewer reads beside each row of a list: a sentence, where and when it stood, and the last decision."""

import json
from typing import Any

from aiosqlite import Connection

from storage import reports
from storage.selection import KEPT_PAIR, MIN_SCORE

_QUERY = f"""
    WITH item AS (
        SELECT key, json_extract(value, '$[0]') AS word, coalesce(json_extract(value, '$[1]'), (
            SELECT base FROM pairs p CROSS JOIN words w USING (word)
            WHERE word = json_extract(value, '$[0]') AND {KEPT_PAIR}
            ORDER BY p.review = 'accepted' DESC, p.score DESC, base LIMIT 1
        )) AS base FROM json_each(:items)
    ), quoted AS MATERIALIZED (
        SELECT key, item.word, item.base, base_form, base_context,
            coalesce(word_context, {reports.CONTEXT}) AS word_context,
            coalesce(e.page_id, (SELECT id FROM pages WHERE url = {reports.CONTEXT_URL})) AS page_id
        FROM item CROSS JOIN words w USING (word)
        LEFT JOIN evidence e ON json_extract(w.entry, '$.quotation') IS NULL
        AND (e.word, e.base) = (item.word, item.base) AND e.fingerprint = (
            SELECT fingerprint FROM evidence WHERE word = item.word AND base = item.base AND word_context IS NOT NULL
            ORDER BY {reports.MOST_TELLING} LIMIT 1
        )
    )
    SELECT q.base, nullif(base_lemma, '') AS predicted, base_form, base_context, word_context, pages.url, site,
        {reports.SENTENCE_DATE.format(page="q.page_id", text="word_context")} AS published,
        forms, first_seen, dated, occurrences, json_extract(entry, '$.note') AS note, review, review_reason,
        reviewer, decided_at, (SELECT arrived_at FROM arrivals WHERE word = q.word) AS found_at
    FROM quoted q CROSS JOIN words w USING (word) LEFT JOIN pages ON pages.id = q.page_id
    LEFT JOIN decisions d ON d.id = (
        SELECT max(decision_id) FROM earlier_reviews JOIN decisions ON id = decision_id
        WHERE word = q.word AND (action != 'edit' OR w.review = 'pending')
    )
    ORDER BY key
"""


async def quotations(db: Connection, items: list[tuple[str, str | None]]) -> list[dict[str, Any]]:
    """For each (word, base): the sentence that a reviewer chose, or the best evidence, or else the word's own context.

    With None for a base, the word's best pair is taken; with an empty one, no pair.
    """
    rows = await db.execute_fetchall(_QUERY, {"items": json.dumps(items), "min_score": MIN_SCORE})
    return list(map(reports.as_dict, rows))
