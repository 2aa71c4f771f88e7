-- Sessions, their queue, and what they find. docs/database.md describes every column.

CREATE TABLE sessions (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    state TEXT NOT NULL CHECK (state IN ('running', 'paused', 'failed', 'done', 'cancelled')),
    settings TEXT NOT NULL,
    identity TEXT NOT NULL,
    confinement TEXT,
    planned INTEGER NOT NULL DEFAULT 0,
    error TEXT NOT NULL DEFAULT '',
    started_at TEXT NOT NULL,
    finished_at TEXT
);

CREATE TABLE tasks (
    id INTEGER PRIMARY KEY,
    session_id INTEGER NOT NULL REFERENCES sessions,
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    lane TEXT NOT NULL,
    payload TEXT NOT NULL,
    priority INTEGER NOT NULL,
    state TEXT NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'deferred', 'done', 'failed')),
    attempts INTEGER NOT NULL DEFAULT 0,
    not_before REAL,
    UNIQUE (session_id, kind, key)
);
CREATE INDEX tasks_pending ON tasks (session_id, lane, priority) WHERE state = 'pending';
CREATE INDEX tasks_deferred ON tasks (session_id, not_before) WHERE state = 'deferred';

CREATE TABLE named_hosts (
    session_id INTEGER NOT NULL REFERENCES sessions,
    host TEXT NOT NULL,
    PRIMARY KEY (session_id, host)
) WITHOUT ROWID;

CREATE TABLE counters (
    session_id INTEGER NOT NULL REFERENCES sessions,
    name TEXT NOT NULL,
    suffix TEXT NOT NULL,
    amount INTEGER NOT NULL,
    PRIMARY KEY (session_id, name, suffix)
) WITHOUT ROWID;

CREATE TABLE failures (
    session_id INTEGER NOT NULL REFERENCES sessions,
    location TEXT NOT NULL,
    host TEXT NOT NULL,
    reason TEXT NOT NULL,
    detail TEXT NOT NULL,
    retriable INTEGER NOT NULL,
    PRIMARY KEY (session_id, location)
) WITHOUT ROWID;

CREATE TABLE pages (
    id INTEGER PRIMARY KEY,
    url TEXT NOT NULL UNIQUE,
    site TEXT NOT NULL,
    fetched_at TEXT NOT NULL,
    published TEXT,
    -- Of the copies of a sentence, the one credited is the earliest published, whatever the order of reading.
    precedence TEXT GENERATED ALWAYS AS (coalesce(published, '~') || ' ' || url)
);

CREATE TABLE words (
    word TEXT PRIMARY KEY,
    suffix TEXT NOT NULL,
    score REAL NOT NULL DEFAULT 0,
    reason TEXT NOT NULL DEFAULT '',
    doubt TEXT NOT NULL DEFAULT '',
    occurrences INTEGER NOT NULL DEFAULT 0,
    rejected INTEGER NOT NULL DEFAULT 0,
    pages INTEGER NOT NULL DEFAULT 0,
    sites INTEGER NOT NULL DEFAULT 0,
    review TEXT NOT NULL DEFAULT 'pending' CHECK (review IN ('pending', 'accepted', 'rejected')),
    unrated INTEGER NOT NULL DEFAULT 0,
    found_at TEXT NOT NULL,
    first_seen TEXT,
    context TEXT,
    url TEXT,
    detail TEXT NOT NULL DEFAULT '',
    contributions TEXT NOT NULL DEFAULT '{}',
    verdict TEXT
);
CREATE INDEX words_ranked ON words (score DESC, word);
CREATE INDEX words_unrated ON words (word) WHERE unrated > 0;

CREATE TABLE session_words (
    session_id INTEGER NOT NULL REFERENCES sessions,
    word TEXT NOT NULL REFERENCES words,
    PRIMARY KEY (session_id, word)
) WITHOUT ROWID;

CREATE TABLE occurrences (
    word TEXT NOT NULL REFERENCES words,
    reason TEXT NOT NULL,
    fingerprint INTEGER NOT NULL,
    page_id INTEGER NOT NULL REFERENCES pages,
    seen_at TEXT NOT NULL,
    cues TEXT NOT NULL,
    form TEXT NOT NULL,
    start INTEGER NOT NULL,
    context TEXT,
    PRIMARY KEY (word, reason, fingerprint)
) WITHOUT ROWID;

CREATE TABLE pairs (
    word TEXT NOT NULL REFERENCES words,
    base TEXT NOT NULL,
    score REAL NOT NULL,
    pages INTEGER NOT NULL,
    review TEXT NOT NULL DEFAULT 'pending' CHECK (review IN ('pending', 'accepted', 'rejected')),
    PRIMARY KEY (word, base)
) WITHOUT ROWID;
CREATE INDEX pairs_ranked ON pairs (score DESC, word, base);

CREATE TABLE evidence (
    word TEXT NOT NULL REFERENCES words,
    base TEXT NOT NULL,
    fingerprint INTEGER NOT NULL,
    page_id INTEGER NOT NULL REFERENCES pages,
    fetched_at TEXT NOT NULL,
    distance INTEGER NOT NULL,
    cues TEXT NOT NULL,
    base_form TEXT NOT NULL,
    word_context TEXT,
    base_context TEXT,
    PRIMARY KEY (word, base, fingerprint)
) WITHOUT ROWID;

CREATE TABLE texts (digest INTEGER PRIMARY KEY);

CREATE TABLE vocabulary (
    word TEXT PRIMARY KEY,
    pages INTEGER NOT NULL
) WITHOUT ROWID;
