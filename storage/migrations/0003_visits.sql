-- What a crawl remembers of the URLs that it has read. Neither table is of use to other tools.

-- The URLs that an unfinished session has read: its budget for each host, and the links that a shorter path may reopen.
CREATE TABLE crawled (
    session_id INTEGER NOT NULL REFERENCES sessions,
    lane TEXT NOT NULL,
    url TEXT NOT NULL,
    depth INTEGER NOT NULL,
    purpose TEXT NOT NULL,
    etag TEXT NOT NULL,
    last_modified TEXT NOT NULL,
    leads BLOB,
    UNIQUE (session_id, lane, url)
);

-- Those that came with a validator, kept once their session has ended. Ids rise with the time of the last visit.
CREATE TABLE visits (
    id INTEGER PRIMARY KEY,
    -- A hash of the options that decide what a page gives. A page read for one purpose is still new to another.
    purpose TEXT NOT NULL,
    url TEXT NOT NULL,
    etag TEXT NOT NULL,
    last_modified TEXT NOT NULL,
    -- Its links or entries, which a 304 does not repeat. NULL if they were not looked for.
    leads BLOB,
    visited_at TEXT NOT NULL,
    UNIQUE (purpose, url)
);
CREATE INDEX visits_by_age ON visits (visited_at);
