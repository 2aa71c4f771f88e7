-- Watches, the history of rounds, and what reviewers write.

-- A watch has the name of its session.
CREATE TABLE watches (
    name TEXT PRIMARY KEY,
    -- JSON: the options as they were asked for. NULL for a watch of the configuration file, which holds them.
    options TEXT,
    every REAL,
    at TEXT,
    paused INTEGER NOT NULL DEFAULT 0
);

-- Ids are never reused, since `forms` and `tasks` may still hold that of a source that was removed.
CREATE TABLE sources (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    watch TEXT NOT NULL REFERENCES watches,
    source TEXT NOT NULL,
    -- storage/sources.py names the values.
    kind INTEGER NOT NULL DEFAULT 0,
    last_success TEXT,
    last_failure TEXT,
    error TEXT NOT NULL DEFAULT '',
    -- Rounds in a row.
    failures INTEGER NOT NULL DEFAULT 0,
    -- The last three are of the latest round.
    pages INTEGER NOT NULL DEFAULT 0,
    was_read INTEGER NOT NULL DEFAULT 0,
    problem TEXT NOT NULL DEFAULT '',
    UNIQUE (watch, source)
);

ALTER TABLE tasks ADD COLUMN source_id INTEGER NOT NULL DEFAULT 0;
-- Set for a task that a watch's next round tries again.
ALTER TABLE tasks ADD COLUMN failing_since TEXT;
-- The watched source that gave the form first.
ALTER TABLE forms ADD COLUMN source_id INTEGER;
CREATE INDEX forms_by_source ON forms (source_id, word) WHERE source_id IS NOT NULL;

-- Words in the order in which they became candidates. Unlike a date, the number never goes back with the clock.
CREATE TABLE arrivals (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    word TEXT NOT NULL UNIQUE,
    arrived_at TEXT NOT NULL
);
INSERT INTO arrivals (word, arrived_at)
SELECT word, found_at FROM words WHERE review = 'accepted' OR (reason = '' AND score >= 0.5) ORDER BY found_at, word;

-- The last arrival before the session's present round.
ALTER TABLE sessions ADD COLUMN after_arrival INTEGER NOT NULL DEFAULT 0;

-- Rounds in a row that ended alike and found no word share one row.
CREATE TABLE rounds (
    id INTEGER PRIMARY KEY,
    session_id INTEGER NOT NULL REFERENCES sessions,
    state TEXT NOT NULL,
    error TEXT NOT NULL,
    started_at TEXT NOT NULL,
    finished_at TEXT NOT NULL,
    repeats INTEGER NOT NULL,
    pages INTEGER NOT NULL,
    failures INTEGER NOT NULL,
    new_words INTEGER NOT NULL,
    after_arrival INTEGER NOT NULL,
    last_arrival INTEGER NOT NULL
);
CREATE INDEX rounds_by_session ON rounds (session_id);

-- JSON: what a reviewer corrected or added. The judge never writes it.
ALTER TABLE words ADD COLUMN entry TEXT;
ALTER TABLE earlier_reviews ADD COLUMN entry TEXT;
ALTER TABLE decisions ADD COLUMN reviewer TEXT NOT NULL DEFAULT '';
-- The fault of a rejection, or the base of a correction.
ALTER TABLE decisions ADD COLUMN detail TEXT NOT NULL DEFAULT '';

-- It holds all that the lists filter and sort on, so that they read no table until they have chosen their rows.
DROP INDEX words_ranked;
CREATE INDEX words_ranked ON words (
    score DESC, word, suffix, review, reason, doubt, review_reason, pos, process, affix, novelty, first_seen,
    occurrences, entry
);
