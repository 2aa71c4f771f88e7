"""Add the facts and the reviews of another database, which is attached to the connection."""

from aiosqlite import Connection

from storage.facts.store import EARLIEST_PAGE, EARLIEST_VERSION, FULLEST_COUNT

_PAGE_IDS = "SELECT o.id AS theirs, p.id AS ours FROM {other}.pages o JOIN main.pages p USING (url)"
_VERSION_IDS = """
    SELECT o.id AS theirs, v.id AS ours FROM {other}.versions o JOIN page_ids ON theirs = o.page_id
    JOIN main.versions v ON (v.page_id, v.digest) = (ours, o.digest)
"""

_FACTS = (
    """
    INSERT INTO main.past_counters SELECT 'pages', '', count(*)
    FROM (SELECT url FROM {other}.token_counts UNION SELECT url FROM {other}.pages
        EXCEPT SELECT url FROM main.token_counts EXCEPT SELECT url FROM main.pages) WHERE true
    ON CONFLICT DO UPDATE SET amount = amount + excluded.amount
    """,
    # The vocabulary is a plain sum, so the share of one text cannot be left out. It is added if any text is new.
    """
    INSERT INTO main.vocabulary SELECT word, pages, tokens FROM {other}.vocabulary
    WHERE EXISTS (SELECT digest FROM {other}.texts EXCEPT SELECT digest FROM main.texts)
    ON CONFLICT DO UPDATE SET pages = pages + excluded.pages, tokens = tokens + excluded.tokens
    """,
    "INSERT OR IGNORE INTO main.texts SELECT digest FROM {other}.texts",
    f"INSERT INTO main.token_counts SELECT * FROM {{other}}.token_counts WHERE true {FULLEST_COUNT}",
    f"""
    INSERT INTO main.pages (url, site, fetched_at, published)
    SELECT url, site, fetched_at, published FROM {{other}}.pages WHERE true {EARLIEST_PAGE}
    """,
    "CREATE TEMP TABLE page_ids (theirs INTEGER PRIMARY KEY, ours INTEGER)",
    f"INSERT INTO page_ids {_PAGE_IDS}",
    f"""
    INSERT INTO main.versions (page_id, digest, observer, fetched_at, published)
    SELECT ours, digest, observer, fetched_at, published FROM {{other}}.versions JOIN page_ids ON theirs = page_id
    WHERE true {EARLIEST_VERSION}
    """,
    "CREATE TEMP TABLE version_ids (theirs INTEGER PRIMARY KEY, ours INTEGER)",
    f"INSERT INTO version_ids {_VERSION_IDS}",
    """
    INSERT OR IGNORE INTO main.sentences
    SELECT ours, id, text FROM {other}.sentences JOIN page_ids ON theirs = page_id
    """,
    """
    INSERT OR IGNORE INTO main.observations
    SELECT form, ours, fingerprint, signs, written, sentence_id, start, published, lookalikes
    FROM {other}.observations CROSS JOIN version_ids ON theirs = version_id
    """,
    """
    INSERT OR IGNORE INTO main.cooccurrences
    SELECT form, ours, relative, against_form, against_relative, distance, fingerprint,
        sentence_id, relative_sentence_id
    FROM {other}.cooccurrences CROSS JOIN version_ids ON theirs = version_id
    """,
    "DROP TABLE page_ids",
    "DROP TABLE version_ids",
    """
    INSERT INTO main.forms (form, found_at, observed, pending)
    SELECT form, found_at, (SELECT count(*) FROM main.observations WHERE form = f.form), 1
    FROM {other}.forms f WHERE true
    ON CONFLICT DO UPDATE SET found_at = min(found_at, excluded.found_at), observed = excluded.observed,
        pending = pending + 1
    """,
    # Sessions of one name are one session. Their queues stay behind, so none can be resumed here.
    """
    INSERT OR IGNORE INTO main.sessions (name, state, settings, identity, confinement, planned, started_at, finished_at)
    SELECT name, iif(state = 'done', state, 'cancelled'), settings, identity, confinement, planned, started_at,
        coalesce(finished_at, started_at)
    FROM {other}.sessions
    """,
    """
    INSERT OR IGNORE INTO main.session_forms SELECT form, s.id FROM {other}.session_forms
    JOIN {other}.sessions o ON o.id = session_id JOIN main.sessions s USING (name)
    """,
    """
    INSERT INTO main.documents (url, site, digest, fetched_at, published, content_type, compounds, text, packed_body)
    SELECT url, site, digest, fetched_at, published, content_type, compounds, text, packed_body
    FROM {other}.documents WHERE url NOT IN (SELECT url FROM main.documents)
    """,
)

_LAST = """coalesce((
    SELECT max(decided_at) FROM {db}.earlier_reviews JOIN {db}.decisions ON id = decision_id
    WHERE word = o.word AND (action = 'edit') = {edits}
), '')"""
_REVIEWED = f"""
    CREATE TEMP TABLE reviewed AS SELECT word, o.review, o.review_reason, o.entry,
        {_LAST.format(db="{other}", edits=0)} AS theirs, {_LAST.format(db="main", edits=0)} AS ours,
        {_LAST.format(db="{other}", edits=1)} AS their_edit, {_LAST.format(db="main", edits=1)} AS our_edit
    FROM {{other}}.words o WHERE o.review != 'pending' OR o.entry IS NOT NULL
    OR word IN (SELECT word FROM {{other}}.pairs WHERE review != 'pending')
"""
_CONFLICTS = """
    SELECT word FROM reviewed r JOIN main.words w USING (word)
    WHERE 'pending' NOT IN (r.review, w.review) AND r.review != w.review ORDER BY word
"""
# Within one second, the order of two decisions is unknown, and the choice must not depend on the order of merging.
_IS_LATER = "(theirs > ours OR (theirs = ours AND (w.review = 'pending' OR r.review < w.review)))"
_REVIEWS = (
    """
    INSERT OR IGNORE INTO main.words (word, suffix, found_at, pos, forms, reason)
    SELECT word, suffix, found_at, pos, forms, 'forgotten' FROM reviewed JOIN {other}.words USING (word)
    """,
    # The judge keeps a reviewed word's forms under its lemma.
    """
    UPDATE main.forms SET word = o.word FROM {other}.forms o
    WHERE o.form = forms.form AND forms.word IS NULL AND o.word IN (SELECT word FROM reviewed)
    """,
    f"""
    INSERT INTO main.pairs (word, base, score, pages, review, review_reason)
    SELECT word, base, 1, 0, p.review, p.review_reason
    FROM reviewed r JOIN main.words w USING (word) JOIN {{other}}.pairs p USING (word)
    WHERE (p.review = 'accepted' OR p.review_reason = 'wrong-link') AND ({_IS_LATER} OR NOT EXISTS (
        SELECT 1 FROM main.pairs WHERE (word, base) = (p.word, p.base) AND review != 'pending'
    ) AND w.review = 'accepted')
    ON CONFLICT DO UPDATE SET review = excluded.review, review_reason = excluded.review_reason
    """,
    f"""
    UPDATE main.words AS w SET review = r.review, review_reason = r.review_reason FROM reviewed r
    WHERE r.word = w.word AND r.review != 'pending' AND ({_IS_LATER} OR (w.review = 'pending' AND NOT EXISTS (
        SELECT 1 FROM main.earlier_reviews JOIN main.decisions ON id = decision_id
        WHERE word = w.word AND action = 'reset'
    )))
    """,
    """
    UPDATE main.pairs SET review = 'rejected', review_reason = w.review_reason
    FROM reviewed JOIN main.words w USING (word)
    WHERE w.word = pairs.word AND w.review = 'rejected' AND pairs.review = 'accepted'
    """,
    """
    UPDATE main.words AS w SET entry = iif(
        their_edit > our_edit,
        json_patch(coalesce(w.entry, '{{}}'), r.entry),
        json_patch(r.entry, coalesce(w.entry, '{{}}'))
    ) FROM reviewed r WHERE r.word = w.word AND r.entry IS NOT NULL AND r.entry IS NOT w.entry
    """,
    # Only decisions later than ours join the history, which so stays in order, and takes none twice.
    """
    CREATE TEMP TABLE later AS SELECT decision_id, word,
        decision_id + (SELECT coalesce(max(seq), 0) FROM main.sqlite_sequence WHERE name = 'decisions') AS id
    FROM reviewed JOIN {other}.earlier_reviews USING (word) JOIN {other}.decisions d ON d.id = decision_id
    WHERE base = '' AND decided_at > iif(action = 'edit', our_edit, ours)
    """,
    """
    INSERT INTO main.decisions SELECT DISTINCT later.id, action, decided_at, reviewer, detail
    FROM later JOIN {other}.decisions d ON d.id = decision_id
    """,
    """
    INSERT INTO main.earlier_reviews SELECT id, word, base, review, review_reason, entry
    FROM later JOIN {other}.earlier_reviews USING (decision_id, word)
    """,
    "UPDATE main.forms SET pending = pending + 1 WHERE word IN (SELECT word FROM reviewed)",
    "DROP TABLE later",
    "DROP TABLE reviewed",
)


async def merge(db: Connection, other: str) -> list[str]:
    """Its forms become pending. Returns the words that were accepted on one side and rejected on the other."""
    for step in (*_FACTS, _REVIEWED):
        await db.execute(step.format(other=other))
    conflicts = [word for (word,) in await db.execute_fetchall(_CONFLICTS)]
    for step in _REVIEWS:
        await db.execute(step.format(other=other))
    return conflicts
